"""Counters, and all that a collector pushes."""

import math
from dataclasses import asdict, replace
from ipaddress import ip_interface
from typing import Any, cast

import cattrs
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker import InputError
from checker.core import limits
from checker.core.errors import printable
from checker.formats.interfaces import Inventory
from ospfweb.analysis import rollouts
from ospfweb.analysis.measured_loads import comparison_of
from ospfweb.api.base import Endpoint, Paging, operation, page_shape
from ospfweb.api.errors import first_problem
from ospfweb.api.networks import FILES
from ospfweb.api.parsers import uploaded_files
from ospfweb.api.runs import RUNS
from ospfweb.api.traffic import TrafficRevisionSerializer
from ospfweb.errors import Refused
from ospfweb.monitoring import collecting, counters
from ospfweb.networks.models import Network, Source

LONGEST_INTERVAL = 366 * 24 * 3600
MOST_SOURCES = limits.MAX_NODES + 2


def _one_line(text: str) -> None:
    if not text.isprintable():
        raise serializers.ValidationError("Expected one line of text.")


class Taken(serializers.Serializer):
    at = serializers.DateTimeField(default=None, allow_null=True, help_text="When they were taken; by default now")
    interval = serializers.FloatField(
        default=None,
        allow_null=True,
        min_value=0,
        max_value=LONGEST_INTERVAL,
        help_text="The seconds that the rates are of. They are not used if the routing changed meanwhile",
    )

    def validate_interval(self, seconds: float | None) -> float | None:
        if seconds and math.isnan(seconds):
            raise serializers.ValidationError("A valid number is required.")
        return seconds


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
    name = serializers.CharField(max_length=limits.MAX_TEXT, validators=[_one_line])
    addresses = serializers.ListField(child=serializers.CharField(), default=list, help_text="Such as 10.0.0.1/30")
    speed = serializers.FloatField(default=None, allow_null=True, help_text="In Mbit/s")
    index = serializers.IntegerField(default=None, allow_null=True)

    def validate_addresses(self, addresses: list[str]) -> list[str]:
        try:
            return [str(ip_interface(address)) for address in addresses]
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None


class InventorySerializer(serializers.Serializer):
    hostname = serializers.CharField(allow_blank=True, max_length=255, validators=[_one_line])
    interfaces = InterfaceSerializer(many=True)


class Named(serializers.Serializer):
    name = serializers.CharField(max_length=255)


class ReportSerializer(Named, Taken):
    error = serializers.CharField(default="", allow_blank=True)
    router = serializers.CharField(default="", allow_blank=True, help_text="Its id in the network, if that is known")
    database = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)
    inventory = InventorySerializer(default=None, allow_null=True)
    counters = serializers.CharField(default="", allow_blank=True, help_text="A table such as router,interface,in,out")
    notices = serializers.ListField(
        child=serializers.CharField(max_length=limits.MAX_TEXT), default=list, max_length=20
    )
    is_partial = serializers.BooleanField(default=False, help_text="The counters may lack rows, so no edge is used")


class Collection(serializers.Serializer):
    sources = ReportSerializer(many=True)


class NamedSources(serializers.Serializer):
    """All that must be right of a collection. Any other fault is that of one source."""

    sources = Named(many=True)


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
        network, sources = self.fetch(Network.objects.all(), pk=pk), self.body(NamedSources)["sources"]
        limits.require_within(len(sources), MOST_SOURCES, "sources", "sources")
        if len({source["name"] for source in sources}) < len(sources):
            raise InputError("two sources have the same name", "sources")
        reports = list(map(_report, cast(dict[str, Any], request.data)["sources"]))
        return Response(asdict(collecting.store(network=network, reports=reports, author=self.user)))


def _report(source: dict[str, Any]) -> collecting.Report:
    """A fault in the interfaces does not lose the database."""
    checked = ReportSerializer(data=_without_noise(source))
    if checked.is_valid():
        valid = checked.validated_data
        inventory = valid["inventory"] and cattrs.structure(valid["inventory"], Inventory)
        return collecting.Report(**{**valid, "inventory": inventory, "notices": tuple(valid["notices"])})
    is_rest_valid = checked.errors.keys() == {"inventory"}
    rest = source | {"inventory": None} if is_rest_valid else {"name": source["name"]}
    return replace(_report(rest), error=f"What it sent cannot be used: {first_problem(checked.errors)}")


def _without_noise(source: dict[str, Any]) -> dict[str, Any]:
    """Terminals pad their output with NUL, and an error may quote that output."""
    cleaned = dict(source)
    if isinstance(source.get("database"), str):
        cleaned["database"] = source["database"].replace("\0", "")
    if isinstance(source.get("error"), str):
        cleaned["error"] = printable(source["error"])
    return cleaned


class RolloutLoads(Endpoint):
    @operation("Compare a rollout's predicted loads with those measured after it", OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        rollout = rollouts.rollouts_of(self.fetch(RUNS, pk=pk)).first()
        comparison = comparison_of(rollout) if rollout and rollout.result else None
        if comparison is None:
            raise Refused("This needs a rollout that was planned with demands, and counters from after its last step.")
        return Response(asdict(comparison))
