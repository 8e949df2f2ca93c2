from django.urls import path

from ospfweb.api import account, history, networks, plans, reviews, runs, teams
from ospfweb.api.base import Endpoint

ENDPOINTS: dict[str, type[Endpoint]] = {
    "me/": account.Me,
    "me/notifications/": account.Notifications,
    "me/notifications/read/": account.MarkRead,
    "me/tokens/": account.Tokens,
    "me/tokens/<id:pk>/": account.TokenDetail,
    "teams/": teams.Teams,
    "teams/<id:pk>/": teams.TeamDetail,
    "teams/<id:pk>/activity/": teams.Activity,
    "teams/<id:pk>/invitations/": teams.Invitations,
    "teams/<id:pk>/members/": teams.Members,
    "teams/<id:pk>/members/<id:member>/": teams.Member,
    "invitations/<id:pk>/": teams.InvitationDetail,
    "invitations/accept/": teams.Accept,
    "examples/<slug:name>/": plans.Example,
    "imports/": networks.Imports,
    "networks/": networks.Networks,
    "networks/<id:pk>/": networks.NetworkDetail,
    "networks/<id:pk>/diff/": history.NetworkDiff,
    "networks/<id:pk>/positions/": networks.Positions,
    "networks/<id:pk>/names/": networks.NetworkNames,
    "networks/<id:pk>/plans/": plans.NetworkPlans,
    "networks/<id:pk>/revisions/": networks.NetworkRevisions,
    "networks/<id:pk>/revisions/<id:number>/": networks.NetworkRevisionDetail,
    "plans/": plans.Plans,
    "plans/<id:pk>/revisions/": plans.Revisions,
    "plans/<id:pk>/": plans.PlanDetail,
    "plans/<id:pk>/comments/": reviews.Comments,
    "plans/<id:pk>/revisions/<id:number>/review/": reviews.RevisionReview,
    "plans/<id:pk>/conflicts/": history.Conflicts,
    "plans/<id:pk>/diff/": history.PlanDiff,
    "plans/<id:pk>/revisions/<id:number>/": plans.RevisionDetail,
    "plans/<id:pk>/revisions/<id:number>/collisions/": history.Collisions,
    "plans/<id:pk>/revisions/<id:number>/copy/": plans.CopyPlan,
    "plans/<id:pk>/revisions/<id:number>/restore/": plans.Restore,
    "plans/<id:pk>/runs/": runs.PlanRuns,
    "runs/<id:pk>/cancel/": runs.Cancel,
    "runs/<id:pk>/": runs.RunDetail,
    "runs/<id:pk>/fixes/<slug:fix>/apply/": runs.ApplyFix,
    "runs/<id:pk>/export/": runs.RunExport,
}

app_name = "api"
urlpatterns = [path(route, view.as_view(), name=view.__name__) for route, view in ENDPOINTS.items()]
