from django.urls import path

from ospfweb.pages.changes.views import exports, impact, review, rollouts

urlpatterns = [
    path("plans/<id:pk>/revisions/<id:number>/review/", review.review, name="review"),
    path("plans/<id:pk>/revisions/<id:number>/export/", exports.export_page, name="export"),
    path("plans/<id:pk>/revisions/<id:number>/rollout/", rollouts.rollout_page, name="rollout"),
    path("rollouts/<id:pk>/ticks/", rollouts.tick, name="tick"),
    path("rollouts/<id:pk>/start/", rollouts.start, name="start-rollout"),
    path("networks/<id:pk>/abandon/", rollouts.abandon, name="abandon"),
    path("networks/<id:pk>/impact/", impact.impact_page, {"kind": "network"}, name="network-impact"),
    path("plans/<id:pk>/impact/", impact.impact_page, {"kind": "plan"}, name="plan-impact"),
    path("networks/<id:pk>/follow/", rollouts.follow_network, name="follow-network"),
]
