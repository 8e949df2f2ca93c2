from django.contrib.auth import views as auth_views
from django.urls import path

from ospfweb.pages import accounts, exports, home, imports, maps, names, networks, plans, runs, uploads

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
    path("runs/<id:pk>/progress/", runs.progress, name="run-progress"),
    path("runs/<id:pk>/fixes/", runs.fixes, name="run-fixes"),
    path("runs/<id:pk>/fixes/<slug:fix>/", runs.apply_fix, name="apply-fix"),
    path("plans/<id:pk>/revisions/<id:number>/export/", exports.export_page, name="export"),
    path("networks/", networks.network_list, name="networks"),
    path("networks/import/", imports.import_page, name="import"),
    path("networks/<id:pk>/", networks.network_page, name="network"),
    path("networks/<id:pk>/revisions/<id:number>/", networks.network_page, name="network-revision"),
    path("networks/<id:pk>/import/", imports.import_page, name="import-again"),
    path("networks/<id:pk>/names/", names.names_page, name="names"),
    path("networks/<id:pk>/plan/", networks.start_plan, name="start-plan"),
    path("maps/<id:pk>.json", maps.network_map, name="map"),
    path("sp-graphs/<id:pk>.json", maps.sp_graph, name="sp-graph"),
]
