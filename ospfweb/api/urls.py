from django.urls import path

from ospfweb.api import views

app_name = "api"
urlpatterns = [
    path("plans/", views.Plans.as_view(), name="plans"),
    path("runs/<id:pk>/", views.RunDetail.as_view(), name="run"),
]
