from django.urls import path

from ospfweb.api import networks, plans, runs

ENDPOINTS = {
    "imports/": networks.Imports,
    "networks/": networks.Networks,
    "networks/<id:pk>/": networks.NetworkDetail,
    "networks/<id:pk>/names/": networks.NetworkNames,
    "networks/<id:pk>/plans/": plans.NetworkPlans,
    "networks/<id:pk>/revisions/": networks.NetworkRevisions,
    "networks/<id:pk>/revisions/<id:number>/": networks.NetworkRevisionDetail,
    "plans/": plans.Plans,
    "plans/<id:pk>/revisions/": plans.Revisions,
    "runs/<id:pk>/": runs.RunDetail,
    "runs/<id:pk>/fixes/<slug:fix>/apply/": runs.ApplyFix,
    "runs/<id:pk>/export/": runs.RunExport,
}

app_name = "api"
urlpatterns = [path(route, view.as_view(), name=view.__name__) for route, view in ENDPOINTS.items()]
