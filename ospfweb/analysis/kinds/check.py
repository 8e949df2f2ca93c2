"""The job of a check: a verdict for a plan revision, its drift, and fixes for a conflict."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.conf import settings

import checker
from checker.editing.causes import likely_causes, needed_undoing
from checker.editing.prefix_diff import prefix_news
from checker.editing.remains import Missing
from checker.in_force import binding
from checker.in_force.remarks import with_costs
from ospfweb.analysis.drift import drift_of, overload_of
from ospfweb.analysis.in_force import Others, without_wishes
from ospfweb.analysis.isolation import Send
from ospfweb.analysis.job import Found, progress_to
from ospfweb.analysis.models import Findings, Run
from ospfweb.analysis.overridden import Overridden, overridden_in
from ospfweb.analysis.rollouts import changes_of
from ospfweb.networks import services as networks
from ospfweb.networks import traffic
from ospfweb.plans import loading


@dataclass(frozen=True)
class CheckJob:
    """`chosen` has the costs that the plan's author picked, or a reviewer approved.

    `watched` is the plan as its drift is judged: knowing what those `in_force` have in maintenance.

    A re-validation has what the plan has lost as `missing`, and the network on which it last held as `held_on`.
    """

    plan: checker.Plan
    watched: checker.Plan
    in_force: list[checker.Plan]
    time_limit: float
    fix_time_limit: float
    previous: dict[str, int] | None = None
    chosen: dict[str, int] | None = None
    missing: Missing | None = None
    held_on: checker.Network | None = None
    relieve: bool = True
    overridden: Overridden | None = None
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def seconds(self) -> float:
        return self.time_limit + self.fix_time_limit

    def __call__(self, send: Send) -> None:
        progress = progress_to(send)
        drift, drift_count = drift_of(self.watched)
        if self.missing and not drift_count:
            lost = Found.broken(self.missing.sentence, self.missing.nodes, self.missing.arcs)
            document = (lost.result or {}) | self.facts | overload_of(self.plan)
            send(replace(lost, result=document, drift=drift, drift_count=drift_count))
            return
        result = checker.analyse(
            self.plan,
            time_limit=self.time_limit,
            previous=self.previous,
            progress=progress,
            alternatives=True,
            in_force=self.in_force,
            relieve=self.relieve,
        )
        result = self._with_preferred_costs(result)
        history = self.facts | overload_of(self.plan)
        if self.overridden and (drift_of(self.overridden.whole)[1] or 0) > (drift_count or 0):
            history["overridden"] = self.overridden.sentence
        if drift_count:
            history |= self._history()
        send(Found(result.to_document() | history, drift, drift_count))
        if result.verdict == "conflict":
            from checker.fixes import suggest_fixes

            for improved in suggest_fixes(
                self.plan, result, time_limit=self.fix_time_limit, progress=progress, in_force=self.in_force
            ):
                send(Found(improved.to_document() | history, drift, drift_count))

    def _with_preferred_costs(self, result: checker.Result) -> checker.Result:
        if self.chosen:
            return self._with_costs(result, self.chosen) or result
        if self.held_on and self.previous and self.plan.intents and result.value:
            undoing = self._with_costs(result, needed_undoing(self.watched, self.previous))
            if undoing and (undoing.value or 0) <= result.value:
                return undoing
        return result

    def _with_costs(self, result: checker.Result, weights: dict[str, int]) -> checker.Result | None:
        if result.weights is None:
            return None
        return with_costs(self.plan, binding(self.plan.network, self.in_force), result, weights)

    def _history(self) -> dict[str, Any]:
        """What has happened to the network, for the alert."""
        found: dict[str, Any] = {}
        if self.missing:
            found["missing"] = {"nodes": self.missing.nodes, "arcs": self.missing.arcs}
            found["missing_sentence"] = self.missing.sentence
        if self.held_on and self.held_on.costs is not None:
            found["likely_causes"] = likely_causes(self.watched, self.held_on)
            if self.held_on.prefixes and self.plan.network.costs is not None:
                found["prefix_news"] = prefix_news(self.held_on, self.plan.network)
        return found


def build_job(run: Run) -> CheckJob:
    revision, others = run.checked_revision, Others.binding(run)
    plan, missing = loading.load_with_losses(revision, run.network_revision)
    used = traffic.by_id(run.traffic_id)
    plan = traffic.with_demands(plan, used)
    overridden = overridden_in(others.beside(plan), revision) if run.revalidation else None
    if overridden:
        plan = without_wishes(plan, overridden.wishes)
    time_limits = settings.OSPFWEB_TIME_LIMIT, settings.OSPFWEB_FIX_TIME_LIMIT
    job = CheckJob(
        plan, others.beside(plan), others.plans, *time_limits, missing=missing, facts=traffic.facts(used, plan)
    )
    today = plan.network.costs
    if not run.revalidation:
        changes = _approved_changes(run) or revision.chosen_costs
        chosen = today | networks.settable(plan.network, changes) if today and changes else None
        return replace(job, previous=_previous_weights(run), chosen=chosen)
    job = replace(job, relieve=False, overridden=overridden)
    if today is None:
        return job
    # On a live network the question is always how few changes restore the plan.
    job = replace(job, plan=replace(plan, options=replace(plan.options, objective="min_changes")))
    held_on = _network_that_held(run)
    if held_on is None:
        return job
    # Among equally small repairs, undoing what somebody changed is the one that an engineer expects.
    earlier = held_on.costs or {}
    return replace(job, held_on=held_on, previous={arc: earlier.get(arc, cost) for arc, cost in today.items()})


def _approved_changes(run: Run) -> dict[str, int]:
    """When an approval is checked again, the same changes are the answer for as long as they will do."""
    earlier = Run.objects.checks().filter(pk=run.inputs.get("after", 0), verdict="compatible").first()
    return changes_of(earlier) if earlier else {}


def _network_that_held(run: Run) -> checker.Network | None:
    held = Run.objects.checks().filter(revision=run.revision_id, findings__drift_count=0).order_by("-pk").first()
    if held is None or held.network_revision_id == run.network_revision_id:
        return None
    return networks.load(held.network_revision)


def _previous_weights(run: Run) -> dict[str, int] | None:
    """The applied fix's costs, or the plan's last. A run asked for by hand starts from cold, for the best costs."""
    if run.trigger == Run.Trigger.MANUAL:
        return None
    origin = run.checked_revision.origin
    if origin.get("kind") == "fix":
        source = Run.objects.checks().filter(pk=origin["run"], plan=run.plan_id).first()
        if fix := source and source.fix(origin["fix"]):
            return fix.weights
    earlier = Run.objects.checks().filter(plan=run.plan_id, verdict="compatible", pk__lt=run.pk).order_by("-pk")
    # The result is fetched apart, so that the database does not sort large documents.
    return Findings.objects.filter(run=earlier.first()).values_list("result__weights", flat=True).first()
