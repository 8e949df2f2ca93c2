"""The rollout of a check's costs, its runbook, and its ticked steps."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from checker.exports.vendors import VENDORS
from ospfweb.analysis import rollout_actions, rollout_proofs, rollouts, transitions
from ospfweb.analysis.exports import download_runbook
from ospfweb.analysis.models import Run
from ospfweb.api.base import Endpoint, identifier, operation
from ospfweb.api.runs import RUNS
from ospfweb.errors import Refused
from ospfweb.monitoring import changes


class RolloutSerializer(serializers.Serializer):
    run = serializers.IntegerField(help_text="The run that plans the steps, to poll or cancel")
    state = serializers.ChoiceField(Run.State.values)
    error = serializers.CharField(allow_blank=True)
    network_revision = serializers.IntegerField(help_text="The state of the network that the steps start from")
    steps = serializers.JSONField(allow_null=True, help_text="Each has arc, old and new. Null until the run is done")
    routes_moved_twice = serializers.IntegerField(allow_null=True)
    done = serializers.IntegerField(help_text="How many steps are ticked off")
    live_step = serializers.IntegerField(allow_null=True, help_text="The step whose costs the live network has")
    position = serializers.IntegerField(help_text="How many steps are made, by the live network or else by the ticks")
    peak_on_the_way = serializers.FloatField(allow_null=True, help_text="If it is above the peaks at both ends")
    obstacle = serializers.CharField(allow_null=True, help_text="Why the next step must not be made now")
    differs = serializers.BooleanField(help_text="The steps that are left were verified on other links or costs")


class RolloutStart(serializers.Serializer):
    on_live = serializers.BooleanField(default=False, help_text="Start from the live network, not the check's own")


class Direction(serializers.Serializer):
    back_from = identifier(default=None, help_text="Give the way back, after this many steps")


class RunbookQuery(Direction):
    format = serializers.ChoiceField(list(VENDORS))
    markdown = serializers.BooleanField(default=False)
    step = identifier(default=None)
    area = serializers.CharField(default=None)
    process = serializers.CharField(default=None)


class Ticks(serializers.Serializer):
    done = identifier(help_text="How many of the steps have been made")
    going_back = serializers.BooleanField(default=False, help_text="The costs from before the rollout are expected")


class _OfCheck(Endpoint):
    def rollout(self, pk: int) -> Run:
        if found := rollouts.rollouts_of(self.fetch(RUNS, pk=pk)).first():
            return found
        raise Refused(f"Run {pk} has no rollout yet. A POST to its rollout plans one.")


class RunRollout(_OfCheck):
    @operation("Read the loop-free steps to a check's costs", RolloutSerializer, query=Direction)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_described(self.rollout(pk), **self.query(Direction)))

    @operation("Plan the loop-free steps to a check's costs", RolloutSerializer, status=201, body=RolloutStart)
    def post(self, request: Request, pk: int) -> Response:
        rollout = rollout_actions.plan_rollout(
            check=self.fetch(RUNS, pk=pk), author=self.user, **self.body(RolloutStart)
        )
        return Response(_described(rollout), status=201)


class Runbook(_OfCheck):
    @operation("Export a rollout as a runbook", OpenApiTypes.ANY, query=RunbookQuery)
    def get(self, request: Request, pk: int) -> HttpResponse:
        return download_runbook(self.rollout(pk), **self.query(RunbookQuery))


class StartRollout(_OfCheck):
    @operation("Take the network before the first step; 409 says why it has to wait", RolloutSerializer)
    def post(self, request: Request, pk: int) -> Response:
        rollout = self.rollout(pk)
        changes.start(rollout=rollout, author=self.user)
        return Response(_described(rollout))


class RolloutTicks(_OfCheck):
    @operation("Tick off a rollout's first steps", RolloutSerializer, body=Ticks)
    def put(self, request: Request, pk: int) -> Response:
        rollout = self.rollout(pk)
        ticks = self.body(Ticks)
        changes.tick_off(rollout=rollout, author=self.user, **ticks)
        return Response(_described(rollout, going_back=ticks["going_back"]))


def _described(run: Run, back_from: int | None = None, *, going_back: bool = False) -> dict[str, Any]:
    fields = {"run": run.pk, "state": run.state, "error": run.error, "network_revision": run.network_revision.number}
    fields |= {"steps": None, "routes_moved_twice": None, "done": run.ticks.count(), "live_step": None}
    fields |= {"position": 0, "peak_on_the_way": None, "obstacle": None, "differs": False}
    if run.result is None:
        return fields
    steps = rollouts.steps_of(run)
    if back_from is not None:
        steps = steps.back_from(back_from)
    if shown := transitions.step_seen(run, run.network_revision.network.live):
        fields["live_step"] = shown[0]
    fields |= {"position": transitions.position(run), "peak_on_the_way": steps.peak_on_the_way}
    going_back = going_back or back_from is not None
    if rollout_proofs.steps_left(run, going_back=going_back):
        fields["obstacle"] = changes.obstacle(run, going_back=going_back)
        fields["differs"] = rollout_proofs.has_other_links(run, going_back=going_back)
    return fields | steps.to_document()
