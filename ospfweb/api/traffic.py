"""Traffic matrices, capacities and link loads."""

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import InputError
from checker.core.document import demands_to_document
from ospfweb.analysis import loads
from ospfweb.analysis.what_if import Basis
from ospfweb.api.base import Endpoint, Paging, operation, page_shape
from ospfweb.api.networks import FILES
from ospfweb.api.parsers import uploaded_files
from ospfweb.api.what_if import OnNetwork, OnPlan, WhatIfEndpoint
from ospfweb.monitoring import traffic_changes
from ospfweb.networks import services, traffic
from ospfweb.networks.models import Network, TrafficMatrix, TrafficRevision
from ospfweb.teams.models import Role


class TrafficRevisionSerializer(serializers.ModelSerializer):
    author = serializers.CharField()
    name = serializers.CharField(source="matrix.name")
    is_deduced = serializers.BooleanField(help_text="From counters. Such demands are an estimate too")
    notices = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = TrafficRevision
        fields = ["id", "matrix", "name", "number", "demand_count", "total", "is_estimate", "notices", "author"]
        fields += ["created_at", "is_deduced"]


class MatrixSerializer(serializers.ModelSerializer):
    newest = TrafficRevisionSerializer()

    class Meta:
        model = TrafficMatrix
        fields = ["id", "network", "name", "is_default", "is_partial", "newest"]


class DemandsPush(serializers.Serializer):
    name = serializers.CharField(default="", max_length=200, help_text='The matrix to add to; by default "Traffic"')
    encoding = serializers.CharField(default=None, help_text="For text that is not Unicode")
    interval = serializers.FloatField(default=None, help_text="For pmacct: the seconds over which bytes were counted")
    is_partial = serializers.BooleanField(
        default=False, help_text="Keep these fixed, and deduce the rest from counters"
    )


class CapacitiesSerializer(serializers.Serializer):
    capacities = serializers.DictField(child=serializers.FloatField(allow_null=True), help_text="Mbit/s, by arc id")


class CapacityRule(serializers.Serializer):
    rate = serializers.CharField(default="", help_text='Such as "10G"')
    matching = serializers.CharField(default="", allow_blank=True, help_text="Part of a router's or interface's name")
    only_missing = serializers.BooleanField(default=True)
    as_reference = serializers.BooleanField(default=False, help_text="Divide the rate by each arc's cost")
    table = serializers.CharField(default="", trim_whitespace=False, help_text="CSV, such as from,to,capacity")


class ChosenArc(serializers.Serializer):
    arc = serializers.CharField(trim_whitespace=False)
    most = serializers.IntegerField(min_value=1, max_value=10_000, default=100, help_text="How many demands to list")


class ArcOfNetwork(ChosenArc, OnNetwork):
    pass


class ArcOfPlan(ChosenArc, OnPlan):
    pass


def _stored(revision: TrafficRevision, is_new: bool) -> Response:
    return Response(TrafficRevisionSerializer(revision).data, status=201 if is_new else 200)


class Matrices(Endpoint):
    @operation("List a network's traffic matrices", page_shape(MatrixSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        return self.page(self.fetch(Network.objects.all(), pk=pk).matrices.order_by("name"), MatrixSerializer)

    @operation(
        "Push a file of demands", TrafficRevisionSerializer, status=201, also=[200], query=DemandsPush, body=FILES
    )
    def post(self, request: Request, pk: int) -> Response:
        network, query = self.fetch(Network.objects.all(), pk=pk), self.query(DemandsPush)
        files = uploaded_files(request)
        if len(files) != 1:
            raise InputError(f"expected one file of demands, not {len(files)}")
        return _stored(*traffic_changes.push_demands(network=network, data=files[0][1], author=self.user, **query))


class Estimate(Endpoint):
    @operation("Store a gravity estimate of the demands", TrafficRevisionSerializer, status=201, also=[200])
    def post(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        return _stored(*traffic_changes.estimate_demands(network=network, author=self.user))


class MatrixDetail(Endpoint):
    @operation("List a matrix's revisions, newest first", page_shape(TrafficRevisionSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        revisions = traffic.REVISIONS.filter(matrix=self.fetch(TrafficMatrix.objects.all(), pk=pk))
        return self.page(revisions.select_related("author").order_by("-number"), TrafficRevisionSerializer)

    @operation("Delete a matrix that nothing rests on", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        traffic_changes.delete_matrix(matrix=self.fetch(TrafficMatrix.objects.all(), pk=pk), actor=self.user)
        return Response(status=204)


class MatrixDefault(Endpoint):
    @operation("Make a matrix its network's default", MatrixSerializer)
    def post(self, request: Request, pk: int) -> Response:
        matrix = self.fetch(TrafficMatrix.objects.all(), pk=pk)
        traffic_changes.make_default(matrix=matrix, actor=self.user)
        return Response(MatrixSerializer(matrix).data)


class MatrixDemands(Endpoint):
    @operation("Read the demands of one revision", OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int, number: int) -> Response:
        revision = self.fetch(traffic.REVISIONS.all(), matrix=pk, number=number)
        demands = demands_to_document(traffic.demands_of(revision))
        return Response({"is_estimate": revision.is_estimate, "is_deduced": revision.is_deduced, "demands": demands})


class Capacities(Endpoint):
    @operation("Read the capacity of each arc of the live network", CapacitiesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        network = services.load(self.fetch(Network.objects.all(), pk=pk).live)
        return Response({"capacities": {arc.id: arc.capacity for arc in network.arcs}})

    @operation("Set capacities; null removes one that was set", CapacitiesSerializer, body=CapacitiesSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        traffic_changes.set_capacities(network=network, actor=self.user, **self.body(CapacitiesSerializer))
        return self.get(request, pk)

    @operation("Set capacities by a rule or from a table, and list those set", CapacitiesSerializer, body=CapacityRule)
    def post(self, request: Request, pk: int) -> Response:
        network = self.fetch(Network.objects.all(), pk=pk)
        found = traffic_changes.set_capacities_in_bulk(network=network, actor=self.user, **self.body(CapacityRule))
        return Response({"capacities": found})


class _LinkDemands(WhatIfEndpoint):
    def crossing(self, basis: Basis) -> Response:
        found = loads.demands_on(basis, loads.loads_of(basis), **self.query(ChosenArc))
        return Response(vars(found) | {"demands": demands_to_document(found.demands)} | basis.traffic_facts)


class NetworkLinkDemands(_LinkDemands):
    @operation("Read an arc's load, and the largest demands on it", OpenApiTypes.OBJECT, query=ArcOfNetwork)
    def get(self, request: Request, pk: int) -> Response:
        return self.crossing(self.on_network(pk, Role.VIEWER))


class PlanLinkDemands(_LinkDemands):
    @operation("The same under a plan's traffic, or a result's costs", OpenApiTypes.OBJECT, query=ArcOfPlan)
    def get(self, request: Request, pk: int) -> Response:
        return self.crossing(self.on_plan(pk, Role.VIEWER))
