"""Plans and their revisions."""

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import plan_from_document
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Run
from ospfweb.api.base import Endpoint, identifier, operation
from ospfweb.networks.models import Network
from ospfweb.plans.models import Plan
from ospfweb.plans.services import fresh_plan
from ospfweb.teams import access

DOCUMENT = {"application/json": OpenApiTypes.OBJECT}


class Saved(serializers.Serializer):
    id = serializers.IntegerField(help_text="The plan")
    network = serializers.IntegerField()
    revision = serializers.IntegerField()
    run = serializers.IntegerField()


class Message(serializers.Serializer):
    message = serializers.CharField(default="", allow_blank=True)


class NewPlan(Message):
    team = identifier(default=None, help_text="Needed if you edit several teams")
    network = identifier(default=None, help_text="A stored network to put the plan on, instead of a new one")


class NewRevision(Message):
    parent = identifier(help_text="The revision that this one was made from; 409 unless it is the newest")  # type: ignore[assignment]


class Start(Message):
    name = serializers.CharField(max_length=200)
    routing = serializers.BooleanField(default=True, help_text="Start from today's routing")
    paths = serializers.CharField(default="", allow_blank=True, help_text="Wanted paths, one a line: A > B > C")


def saved(run: Run) -> Response:
    answer = {"id": run.plan_id, "network": run.plan.network_id, "revision": run.revision.number, "run": run.pk}
    return Response(answer, status=201)


class Plans(Endpoint):
    @operation("Store a plan document and queue its check", Saved, status=201, query=NewPlan, body=DOCUMENT)
    def post(self, request: Request) -> Response:
        query = self.query(NewPlan)
        network = None if query["network"] is None else self.fetch(Network.objects.all(), pk=query["network"])
        team = network.team if network else access.team_to_add_to(self.user, query["team"])
        value = plan_from_document(request.data)
        return saved(
            submissions.submit_plan(team=team, network=network, author=self.user, value=value, message=query["message"])
        )


class NetworkPlans(Endpoint):
    @operation("Start a plan from today's routing, wanted paths or both", Saved, status=201, body=Start)
    def post(self, request: Request, pk: int) -> Response:
        network, body = self.fetch(Network.objects.all(), pk=pk), self.body(Start)
        message = body.pop("message")
        value, _ = fresh_plan(network, **body)
        return saved(
            submissions.submit_plan(team=network.team, network=network, author=self.user, value=value, message=message)
        )


class Revisions(Endpoint):
    @operation("Store a later revision and queue its check", Saved, status=201, query=NewRevision, body=DOCUMENT)
    def post(self, request: Request, pk: int) -> Response:
        plan, query = self.fetch(Plan.objects.all(), pk=pk), self.query(NewRevision)
        return saved(
            submissions.submit_revision(plan=plan, author=self.user, value=plan_from_document(request.data), **query)
        )
