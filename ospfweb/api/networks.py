"""Networks, their revisions and names, and imports."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import InputError, Plan, plan_to_document
from checker.core.document import network_to_document
from checker.core.protocols import PROTOCOLS
from checker.formats import Imported
from checker.formats.names import Names
from ospfweb.api.base import Endpoint, Paging, identifier, operation, page_shape
from ospfweb.api.item_detail import detail_endpoint
from ospfweb.api.parsers import uploaded_files
from ospfweb.monitoring import importing, missing_costs, triggers
from ospfweb.networks import layout, screening, services
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.teams import access
from ospfweb.teams.models import Token

FILES = {
    "application/json": OpenApiTypes.OBJECT,
    "text/plain": OpenApiTypes.STR,
    "multipart/form-data": {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}},
}


class NetworkSerializer(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="newest_number", help_text="The newest, which may have come with a plan")
    live_revision = serializers.IntegerField(source="live_number", help_text="What the routers run")
    expected_revision = serializers.IntegerField(
        source="expected_number", allow_null=True, help_text="With the costs of rollouts that no import has shown yet"
    )
    refusal = serializers.CharField(allow_blank=True, help_text="Why the last push was refused, if it was")
    platform = serializers.CharField(allow_blank=True, help_text="The kind of router that was last imported, if any")

    class Meta:
        model = Network
        fields = [
            "id",
            "team",
            "name",
            "revision",
            "live_revision",
            "expected_revision",
            "created_at",
            "archived_at",
            "last_seen_at",
            "stale_after_hours",
            "stale",
            "refusal",
            "refused_at",
            "protocol",
            "platform",
        ]


class NetworkRevisionSerializer(serializers.ModelSerializer):
    author = serializers.CharField()
    notices = serializers.ListField(child=serializers.CharField(), help_text="What its import dropped or assumed")
    from_plan = serializers.BooleanField(help_text="It came with a plan, and was never live")

    class Meta:
        model = NetworkRevision
        fields = [
            "number",
            "author",
            "message",
            "notices",
            "from_plan",
            "is_expected",
            "router_count",
            "arc_count",
            "created_at",
        ]


class NetworkFilter(Paging):
    archived = serializers.BooleanField(default=False)
    team = identifier(required=False)
    search = serializers.CharField(default="", allow_blank=True, help_text="Part of the name")


@extend_schema_field({"type": "integer", "enum": [1, 2]})
class Level(serializers.ChoiceField):
    """Generated clients know it as a number. It takes "all" too, as the command does."""


class Reading(serializers.Serializer):
    area = serializers.CharField(default=None, help_text="The OSPF area, or all; by default the backbone")
    process = serializers.CharField(default=None, help_text="The process, instance or VRF, where there are several")
    topology = serializers.ChoiceField(["standard", "ipv6"], default=None, help_text="Where IS-IS has both")
    level = Level([1, 2, "all"], default=None, help_text="The IS-IS level; by default 2. With area=all, both")
    protocol = serializers.ChoiceField(list(PROTOCOLS), default=None, help_text="Where the output holds several")
    encoding = serializers.CharField(default=None, help_text="For text that is not Unicode")


class Preview(Reading):
    routing = serializers.BooleanField(default=False, help_text="Add today's routing towards every router")


class Storing(Reading):
    message = serializers.CharField(default="", allow_blank=True)


class Push(Storing):
    force = serializers.BooleanField(default=False, help_text="Store it even if it looks cut, or like another network")


class NewNetwork(Storing):
    team = identifier(default=None, help_text="Needed if you edit several teams")
    name = serializers.CharField(default="", max_length=200)


class Pushed(serializers.Serializer):
    id = serializers.IntegerField(help_text="The network")
    revision = serializers.IntegerField()
    created = serializers.BooleanField(help_text="False if the live revision already held this state")
    notices = serializers.ListField(child=serializers.CharField())
    new_prefixes = serializers.BooleanField(help_text="They are renewed without a revision, unless a plan names them")
    plan = serializers.IntegerField(allow_null=True, help_text="The plan that was made of any paths or intents")
    run = serializers.IntegerField(allow_null=True, help_text="That plan's check")


class FillingRule(serializers.Serializer):
    rule = serializers.ChoiceField(["constant", "distance", "capacity"])
    number = serializers.FloatField(
        default=None, help_text="The constant, the kilometres that cost 1, or the reference bandwidth in Mbit/s"
    )


class PreviewResult(serializers.Serializer):
    format = serializers.CharField()
    notices = serializers.ListField(child=serializers.CharField())
    plan = serializers.DictField()


class NamesSerializer(serializers.Serializer):
    routers = serializers.DictField(child=serializers.CharField(allow_blank=True), default=dict, help_text="By id")
    interfaces = serializers.DictField(
        child=serializers.CharField(allow_blank=True), default=dict, help_text='By "ROUTER ADDRESS", or else by arc id'
    )


def _read(request: Request, network: Network | None, options: dict[str, Any]) -> Imported:
    choices = ("area", "level", "topology", "process", "protocol", "encoding", "routing")
    reading = {key: options[key] for key in choices if key in options}
    return services.import_for(network, uploaded_files(request), **reading)


def _only_the_state(imported: Imported) -> Imported:
    """What a token for pushes may store. With no name, the network keeps its own."""
    if imported.format == "wanted paths":
        raise exceptions.PermissionDenied("This token can only push the network's state, and these are wanted paths.")
    plan, notices = imported.plan, imported.notices
    if plan.demands or plan.intents or imported.has_wanted_paths:
        notices += ("This token can only push the network's state, so the demands and wishes are left out.",)
    return replace(imported, plan=Plan(replace(plan.network, name="")), notices=notices, has_wanted_paths=False)


def _pushed(stored: importing.Stored, notices: Sequence[str]) -> Response:
    answer = {
        "id": stored.revision.network_id,
        "revision": stored.revision.number,
        "created": stored.is_new,
        "new_prefixes": stored.has_new_prefixes,
        "notices": notices,
        "plan": stored.check.plan_id if stored.check else None,
        "run": stored.check.pk if stored.check else None,
    }
    return Response(answer, status=201 if stored.is_new else 200)


class Imports(Endpoint):
    stores_nothing = True

    @operation("Read files as a plan document, storing nothing", PreviewResult, query=Preview, body=FILES)
    def post(self, request: Request) -> Response:
        imported = _read(request, None, self.query(Preview))
        return Response(
            {"format": imported.format, "notices": imported.notices, "plan": plan_to_document(imported.plan)}
        )


class Networks(Endpoint):
    @operation("List networks", page_shape(NetworkSerializer), query=NetworkFilter)
    def get(self, request: Request) -> Response:
        query = self.query(NetworkFilter)
        networks = access.visible(self.user, Network.objects.defer("names")).filter(
            name__icontains=query["search"], archived_at__isnull=not query["archived"]
        )
        return self.page(
            networks.filter(**{k: query[k] for k in ["team"] if k in query}).order_by("pk"), NetworkSerializer
        )

    @operation("Store a network, from a network object or files", Pushed, status=201, query=NewNetwork, body=FILES)
    def post(self, request: Request) -> Response:
        query = self.query(NewNetwork)
        team, imported = access.team_to_add_to(self.user, query["team"]), _read(request, None, query)
        stored = importing.store_new(
            team=team, author=self.user, imported=imported, name=query["name"], message=query["message"]
        )
        return _pushed(stored, imported.notices)


NetworkDetail = detail_endpoint("network", NetworkSerializer, Network.objects.all())


class NetworkRevisions(Endpoint):
    takes_pushes = True

    @operation("List a network's revisions, newest first", page_shape(NetworkRevisionSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        revisions = self.fetch(Network.objects.all(), pk=pk).revisions.select_related("author").defer("document")
        return self.page(revisions.order_by("-number"), NetworkRevisionSerializer)

    @operation(
        "Store the network's present state, and re-validate its plans",
        Pushed,
        status=201,
        also=[200],
        query=Push,
        body=FILES,
    )
    def post(self, request: Request, pk: int) -> Response:
        network, query = self.fetch(Network.objects.all(), pk=pk), self.query(Push)
        choices = {"message": query["message"], "force": query["force"], "by_script": True}
        only_pushes = isinstance(request.auth, Token) and bool(request.auth.network_id)
        if only_pushes and query["force"]:
            raise exceptions.PermissionDenied("A token for pushes cannot force one.")
        try:
            imported = _read(request, network, query)
            imported = _only_the_state(imported) if only_pushes else imported
            stored = importing.store_again(network=network, author=self.user, imported=imported, **choices)
        except InputError as error:
            screening.note_refusal(network=network, cause=str(error), actor=self.user)
            raise
        except screening.Doubtful as doubt:
            screening.note_refusal(network=network, cause=str(doubt), actor=self.user)
            remedy = "import it by hand" if only_pushes else "add ?force=true"
            raise screening.Doubtful(f"{doubt} Nothing was stored; {remedy} to store it anyway.") from None
        return _pushed(stored, imported.notices)


class MakeLive(Endpoint):
    @operation("Declare that the routers run this revision", Pushed, status=201, also=[200])
    def post(self, request: Request, pk: int, number: int) -> Response:
        revision = self.fetch(NetworkRevision.objects.all(), network=pk, number=number)
        return _pushed(importing.Stored(*triggers.make_live(revision=revision, author=self.user)), revision.notices)


class FillCosts(Endpoint):
    @operation("Fill the live network's missing costs by a rule", Pushed, status=201, body=FillingRule)
    def post(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        revision, report = missing_costs.fill(network=network, author=self.user, **self.body(FillingRule))
        return _pushed(importing.Stored(revision, is_new=True), [report])


class NetworkRevisionDetail(Endpoint):
    @operation("Read a revision as a network object", OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int, number: int) -> Response:
        revision = self.fetch(NetworkRevision.objects.all(), network=pk, number=number)
        return Response(network_to_document(services.load(revision)))


class Positions(Endpoint):
    @operation("Read where each node is drawn", OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        return Response(layout.all_positions(self.fetch(Network.objects.all(), pk=pk)))

    @operation("Move nodes on the map, as {id: [x, y]}; {} resets it", OpenApiTypes.OBJECT, body=OpenApiTypes.OBJECT)
    def put(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        if request.stream is None:
            raise InputError("the body is empty; send {} to reset the map", "positions")
        layout.save_positions(network=network, moved=request.data)
        return self.get(request, pk)


class NetworkNames(Endpoint):
    @operation("Read the names of routers and interfaces", NamesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(vars(Names(**self.fetch(Network.objects.all(), pk=pk).names)))

    @operation("Add names; an empty one removes a name", NamesSerializer, body=NamesSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        services.rename(network=network, names=Names(**self.body(NamesSerializer)), actor=self.user)
        return Response(network.names)
