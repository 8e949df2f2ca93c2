from django.contrib.auth import views as auth_views
from django.urls import path

from ospfweb.pages import accounts, home, maps, plans, uploads

urlpatterns = [
    path("", home.home, name="home"),
    path("setup/<slug:key>/", accounts.setup, name="setup"),
    path("login/", auth_views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("examples/<slug:name>/", uploads.add_example, name="add-example"),
    path("plans/upload/", uploads.new_plan, name="upload-plan"),
    path("plans/<id:pk>/", plans.overview, name="plan"),
    path("plans/<id:pk>/upload/", uploads.new_revision, name="upload-revision"),
    path("plans/<id:pk>/revisions/<id:number>/", plans.overview, name="revision"),
    path("runs/<id:pk>/progress/", plans.progress, name="run-progress"),
    path("maps/<id:pk>.json", maps.network_map, name="map"),
    path("sp-graphs/<id:pk>.json", maps.sp_graph, name="sp-graph"),
]
