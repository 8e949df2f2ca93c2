"""Counters, and all that a collector pushes."""

from dataclasses import asdict
from ipaddress import ip_interface
from typing import Any

import cattrs
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import InputError
from checker.core import limits
from checker.formats.interfaces import Inventory
from ospfweb.analysis import rollouts
from ospfweb.analysis.measured_loads import comparison_of
from ospfweb.api.base import Endpoint, Paging, operation, page_shape
from ospfweb.api.networks import FILES
from ospfweb.api.parsers import uploaded_files
from ospfweb.api.runs import RUNS
from ospfweb.api.traffic import TrafficRevisionSerializer
from ospfweb.errors import Refused
from ospfweb.monitoring import collecting, counters
from ospfweb.networks.models import Network, Source

LONGEST_INTERVAL = 366 * 24 * 3600
MOST_SOURCES = limits.MAX_NODES + 1


class Taken(serializers.Serializer):
    at = serializers.DateTimeField(default=None, allow_null=True, help_text="When they were taken; by default now")
    interval = serializers.FloatField(
        default=None,
        allow_null=True,
        min_value=0,
        max_value=LONGEST_INTERVAL,
        help_text="The seconds that the rates are of. They are not used if the routing changed meanwhile",
    )


class CountersPush(Taken):
    encoding = serializers.CharField(default=None, help_text="For text that is not Unicode")


class MisfitSerializer(serializers.Serializer):
    place = serializers.CharField()
    measured = serializers.FloatField()
    fitted = serializers.FloatField()
    arcs = serializers.ListField(child=serializers.CharField())


class CountersPushed(serializers.Serializer):
    is_used = serializers.BooleanField()
    latest = TrafficRevisionSerializer(allow_null=True)
    notices = serializers.ListField(child=serializers.CharField())
    misfits = MisfitSerializer(many=True, help_text="The counters that no demands explain")


class InterfaceSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=limits.MAX_TEXT)
    addresses = serializers.ListField(child=serializers.CharField(), default=list, help_text="Such as 10.0.0.1/30")
    speed = serializers.FloatField(default=None, allow_null=True, help_text="In Mbit/s")
    index = serializers.IntegerField(default=None, allow_null=True)

    def validate_addresses(self, addresses: list[str]) -> list[str]:
        try:
            return [str(ip_interface(address)) for address in addresses]
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None


class InventorySerializer(serializers.Serializer):
    hostname = serializers.CharField(allow_blank=True, max_length=255)
    interfaces = InterfaceSerializer(many=True)


class ReportSerializer(Taken):
    name = serializers.CharField(max_length=255)
    error = serializers.CharField(default="", allow_blank=True)
    router = serializers.CharField(default="", allow_blank=True, help_text="Its id in the network, if that is known")
    database = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)
    inventory = InventorySerializer(default=None, allow_null=True)
    counters = serializers.CharField(default="", allow_blank=True, help_text="A table such as router,interface,in,out")
    notices = serializers.ListField(
        child=serializers.CharField(max_length=limits.MAX_TEXT), default=list, max_length=20
    )


class Collection(serializers.Serializer):
    sources = ReportSerializer(many=True)


class Collected(serializers.Serializer):
    errors = serializers.DictField(child=serializers.CharField(), help_text="By the source's name")  # type: ignore[assignment]
    notices = serializers.ListField(child=serializers.CharField())


class SourceSerializer(serializers.ModelSerializer):
    class Meta:
        model = Source
        fields = ["name", "is_failing", "succeeded_at", "failed_at", "error"]


class NetworkCounters(Endpoint):
    takes_pushes = True

    @operation("Push interface counters", CountersPushed, status=201, also=[200], query=CountersPush, body=FILES)
    def post(self, request: Request, pk: int) -> Response:
        network, query = self.fetch(Network.objects.all(), pk=pk), self.query(CountersPush)
        files = uploaded_files(request)
        if len(files) != 1:
            raise InputError(f"expected one file of counters, not {len(files)}")
        pushed = counters.push(network=network, data=files[0][1], author=self.user, **query)
        return Response(CountersPushed(pushed).data, status=201 if pushed.is_used else 200)


class Sources(Endpoint):
    takes_pushes = True

    @operation("List what a network's collectors read", page_shape(SourceSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        return self.page(collecting.sources_of(self.fetch(Network.objects.all(), pk=pk)), SourceSerializer)

    @operation("Push what a collector has read", Collected, body=Collection)
    def post(self, request: Request, pk: int) -> Response:
        network, sources = self.fetch(Network.objects.all(), pk=pk), self.body(Collection)["sources"]
        limits.require_within(len(sources), MOST_SOURCES, "sources", "sources")
        if len({source["name"] for source in sources}) < len(sources):
            raise InputError("two sources have the same name", "sources")
        return Response(
            asdict(collecting.store(network=network, reports=list(map(_report, sources)), author=self.user))
        )


def _report(source: dict[str, Any]) -> collecting.Report:
    inventory = source["inventory"] and cattrs.structure(source["inventory"], Inventory)
    fields: dict[str, Any] = source | {"inventory": inventory, "notices": tuple(source["notices"])}
    return collecting.Report(**fields)


class RolloutLoads(Endpoint):
    @operation("Compare a rollout's predicted loads with those measured after it", OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        rollout = rollouts.rollouts_of(self.fetch(RUNS, pk=pk)).first()
        comparison = comparison_of(rollout) if rollout and rollout.result else None
        if comparison is None:
            raise Refused("This needs a rollout that was planned with demands, and counters from after its last step.")
        return Response(asdict(comparison))
