"""A network's prefixes, the routers' tables, and the joining of areas."""

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import Announcement
from checker.core.addresses import checked_span
from checker.core.prefix_documents import announcement_to_document
from checker.what_if.parts import find_router
from ospfweb.analysis.what_if import Basis
from ospfweb.api.base import Endpoint, Paging, identifier, operation, page_shape
from ospfweb.api.networks import NetworkSerializer
from ospfweb.api.what_if import OnNetwork, OnPlan, WhatIfEndpoint
from ospfweb.monitoring import corrections, domains
from ospfweb.networks import services
from ospfweb.networks.models import Network
from ospfweb.teams.models import Role

MOST_AT_ONCE = 1_000


class AnnouncementSerializer(serializers.Serializer):
    prefix = serializers.CharField()
    router = serializers.CharField()
    kind = serializers.CharField(required=False)
    metric = serializers.IntegerField(required=False)

    def to_representation(self, instance: Announcement) -> dict:
        return announcement_to_document(instance)


class PrefixFilter(Paging):
    router = serializers.CharField(default="", help_text="Only what this router announces")
    address = serializers.CharField(default="", help_text="Only the prefixes that cover this address or prefix")


class Added(serializers.Serializer):
    prefix = serializers.CharField()
    router = serializers.CharField(trim_whitespace=False)
    kind = serializers.ChoiceField(["internal", "external1", "external2"], default="internal")
    metric = serializers.IntegerField(default=0, min_value=0)
    area = serializers.CharField(default="", help_text="In a domain; by default the router's first")


class Removed(serializers.Serializer):
    prefix = serializers.CharField()
    router = serializers.CharField(trim_whitespace=False)


class PrefixChanges(serializers.Serializer):
    add = serializers.ListField(child=Added(), default=list, max_length=MOST_AT_ONCE)
    remove = serializers.ListField(child=Removed(), default=list, max_length=MOST_AT_ONCE)


class PrefixesChanged(serializers.Serializer):
    revision = serializers.IntegerField(help_text="The live one, which is new only if a plan names what has changed")


class RouteQuestion(serializers.Serializer):
    router = serializers.CharField(default=None, trim_whitespace=False, help_text="Only this router's table")
    to = serializers.CharField(default=None, help_text="Only the route that this prefix or address takes")
    down = serializers.ListField(child=serializers.CharField(trim_whitespace=False), default=list)
    costs = serializers.DictField(child=serializers.IntegerField(), default=dict, help_text="New costs, by arc id")


class TableRouteSerializer(serializers.Serializer):
    router = serializers.CharField()
    prefix = serializers.CharField()
    kind = serializers.CharField()
    cost = serializers.IntegerField()
    next_routers = serializers.ListField(child=serializers.CharField())
    arcs = serializers.ListField(child=serializers.CharField())


class Tables(serializers.Serializer):
    routes = TableRouteSerializer(many=True)


class Joining(serializers.Serializer):
    networks = serializers.ListField(child=identifier(), min_length=1, max_length=100, help_text="The other areas")


class DomainSerializer(NetworkSerializer):
    notices = serializers.ListField(
        source="live.notices",
        child=serializers.CharField(),
        help_text="What was inferred, and what was not carried over",
    )

    class Meta(NetworkSerializer.Meta):
        fields = [*NetworkSerializer.Meta.fields, "notices"]


class NetworkPrefixes(Endpoint):
    @operation("List what the live network's routers announce", page_shape(AnnouncementSerializer), query=PrefixFilter)
    def get(self, request: Request, pk: int) -> Response:
        value, query = services.load(self.fetch(Network.objects.all(), pk=pk).live), self.query(PrefixFilter)
        prefixes = value.prefixes
        listed = (
            prefixes.at(find_router(value, query["router"], "router")) if query["router"] else prefixes.announcements
        )
        if query["address"]:
            covering = set(prefixes.index.covering(checked_span(query["address"], "address")))
            listed = [one for one in listed if one.prefix in covering]
        return self.page(list(listed), AnnouncementSerializer)

    @operation("Add prefixes by hand, or remove some that were", PrefixesChanged, body=PrefixChanges)
    def patch(self, request: Request, pk: int) -> Response:
        network, changes = self.fetch(Network.objects.all(), pk=pk), self.body(PrefixChanges)
        remove = [(one["prefix"], one["router"]) for one in changes["remove"]]
        revision = corrections.change_prefixes(network=network, author=self.user, add=changes["add"], remove=remove)
        return Response({"revision": revision.number})


class RoutesEndpoint(WhatIfEndpoint):
    stores_nothing = True

    def tables(self, basis: Basis) -> Response:
        question = self.body(RouteQuestion)
        routes = basis.simulate(question["down"], question["costs"]).tables(question["router"], question["to"])
        return Response({"routes": [vars(route) for route in routes]})


class NetworkRoutes(RoutesEndpoint):
    @operation("Read the routers' tables, also after failures", Tables, query=OnNetwork, body=RouteQuestion)
    def post(self, request: Request, pk: int) -> Response:
        return self.tables(self.on_network(pk, Role.VIEWER))


class PlanRoutes(RoutesEndpoint):
    @operation("Read the routers' tables under a check's costs", Tables, query=OnPlan, body=RouteQuestion)
    def post(self, request: Request, pk: int) -> Response:
        return self.tables(self.on_plan(pk, Role.VIEWER))


class JoinAreas(Endpoint):
    @operation("Make a domain of stored areas, with copies of their plans", DomainSerializer, status=201, body=Joining)
    def post(self, request: Request, pk: int) -> Response:
        first = self.fetch(Network.objects.all(), pk=pk)
        others = [self.fetch(Network.objects.all(), pk=other) for other in self.body(Joining)["networks"]]
        revision = domains.join(parts=[first, *others], author=self.user)
        return Response(DomainSerializer(Network.objects.get(pk=revision.network_id)).data, status=201)
