"""What-ifs, sweeps over failures, and the impact of a result."""

from dataclasses import asdict, replace

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker.what_if.parts import KINDS
from checker.what_if.route_table import EFFECTS, RouteTable
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Run
from ospfweb.analysis.what_if import Basis, impact_of_run
from ospfweb.api.base import Endpoint, Paging, identifier, operation
from ospfweb.api.runs import RUNS, RunSerializer
from ospfweb.networks.models import Network
from ospfweb.networks.traffic import REVISIONS
from ospfweb.plans.loading import current_basis
from ospfweb.plans.models import Plan
from ospfweb.teams.models import Role


def _text() -> serializers.CharField:
    return serializers.CharField(trim_whitespace=False)


class Trial(serializers.Serializer):
    down = serializers.ListField(child=_text(), default=list, help_text="Links, routers and shared risks that fail")
    costs = serializers.DictField(child=serializers.IntegerField(), default=dict, help_text="New costs, by arc id")
    path = serializers.ListField(
        child=_text(), min_length=2, max_length=2, default=None, help_text="A router, and a router or an address"
    )


class Kinds(serializers.Serializer):
    kinds = serializers.ListField(child=serializers.ChoiceField(KINDS), allow_empty=False, default=list(KINDS))


class WithTraffic(serializers.Serializer):
    traffic = identifier(default=None, help_text="The id of a revision of a traffic matrix, instead of the usual one")


class OnNetwork(WithTraffic):
    revision = identifier(default=None, help_text="By default the live one, with any expected costs")


class OnPlan(WithTraffic):
    run = identifier(default=None, help_text="Start from this check's costs. By default: the newest revision, as today")


class ImpactQuery(Paging):
    fix = serializers.SlugField(default="")
    alternative = serializers.SlugField(default="")
    effect = serializers.ChoiceField(list(EFFECTS), default="moved", help_text="Which routes to list")
    search = serializers.CharField(default="", allow_blank=True, help_text="Part of a router's name")


class RouteSerializer(serializers.Serializer):
    source = serializers.CharField()  # type: ignore[assignment]
    destination = serializers.CharField()
    before = serializers.ListField(child=serializers.CharField())
    after = serializers.ListField(child=serializers.CharField())
    effects = serializers.ListField(child=serializers.CharField())


class WhatIfEndpoint(Endpoint):
    def on_network(self, pk: int, role: Role) -> Basis:
        network = self.fetch(Network.objects.all(), role, pk=pk)
        number = self.query(OnNetwork)["revision"] or network.current_number
        return self._with_traffic(Basis(self.fetch(network.revisions.all(), role, number=number)), role)

    def on_plan(self, pk: int, role: Role) -> Basis:
        plan = self.fetch(Plan.objects.all(), role, pk=pk)
        if run := self.query(OnPlan)["run"]:
            return self._with_traffic(Basis.of_run(self.fetch(Run.objects.checks(), role, plan=plan, pk=run)), role)
        return self._with_traffic(Basis(current_basis(plan.newest), plan.newest), role)

    def _with_traffic(self, basis: Basis, role: Role) -> Basis:
        if chosen := self.query(WithTraffic)["traffic"]:
            found = self.fetch(REVISIONS.all(), role, pk=chosen, matrix__network=basis.network_revision.network_id)
            return replace(basis, traffic_id=found.pk)
        return basis

    def simulation(self, basis: Basis) -> Response:
        trial = self.body(Trial)
        simulation = basis.simulate(trial["down"], trial["costs"])
        return Response(simulation.to_document(trial["path"]) | basis.traffic_facts)

    def sweep(self, basis: Basis) -> Response:
        run = submissions.sweep_failures(basis=basis, kinds=self.body(Kinds)["kinds"], author=self.user)
        return Response(RunSerializer(run).data, status=201)


class SimulateNetwork(WhatIfEndpoint):
    stores_nothing = True

    @operation("Try failures and costs on a network", OpenApiTypes.OBJECT, query=OnNetwork, body=Trial)
    def post(self, request: Request, pk: int) -> Response:
        return self.simulation(self.on_network(pk, Role.VIEWER))


class SimulatePlan(WhatIfEndpoint):
    stores_nothing = True

    @operation("Try failures and costs against a plan's intents", OpenApiTypes.OBJECT, query=OnPlan, body=Trial)
    def post(self, request: Request, pk: int) -> Response:
        return self.simulation(self.on_plan(pk, Role.VIEWER))


class NetworkFailures(WhatIfEndpoint):
    @operation("Queue a sweep over a network's single failures", RunSerializer, status=201, query=OnNetwork, body=Kinds)
    def post(self, request: Request, pk: int) -> Response:
        return self.sweep(self.on_network(pk, Role.EDITOR))


class PlanFailures(WhatIfEndpoint):
    @operation("Queue a sweep that also checks a plan's intents", RunSerializer, status=201, query=OnPlan, body=Kinds)
    def post(self, request: Request, pk: int) -> Response:
        return self.sweep(self.on_plan(pk, Role.EDITOR))


class RunImpact(Endpoint):
    @operation("Read what a result's costs do, with a page of the routes", OpenApiTypes.OBJECT, query=ImpactQuery)
    def get(self, request: Request, pk: int) -> Response:
        run, query = self.fetch(RUNS, pk=pk), self.query(ImpactQuery)
        simulation = impact_of_run(run, fix=query["fix"], alternative=query["alternative"])
        response = self.page(RouteTable(simulation, query["effect"], query["search"]), RouteSerializer)
        links = [asdict(shift) for shift in simulation.routes.shifts()]
        response.data |= {"impact": asdict(simulation.impact), "links": links} | Basis.of_run(run).traffic_facts
        return response
