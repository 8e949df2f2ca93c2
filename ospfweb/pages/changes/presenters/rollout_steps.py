"""A rollout's steps, the one in hand, and where the live network stands."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from checker.exports.instructions import Instructor
from checker.exports.notices import lasting_notices
from checker.prose.loops import promise
from checker.prose.wording import Words
from checker.rollouts import Rollout, report
from ospfweb.analysis import rollout_proofs, rollouts, transitions
from ospfweb.analysis.in_force import plan_of
from ospfweb.analysis.measured_loads import comparison_of
from ospfweb.analysis.models import Run
from ospfweb.analysis.what_if import Basis
from ospfweb.monitoring import changes
from ospfweb.pages.changes.presenters.vendor_choice import VendorChoice, unnamed_interfaces
from ospfweb.pages.plans.presenters import outcomes
from ospfweb.pages.request_values import as_number
from ospfweb.plans import loading


@dataclass(frozen=True)
class Way:
    """The steps that the page shows: the rollout's own, or those back from one of them.

    `position` counts the rollout's own steps that are made. A way back `is_preview` while there is nothing to undo.
    """

    steps: Rollout
    position: int
    back_from: int | None
    is_preview: bool = False

    @property
    def made(self) -> int:
        if self.back_from is None:
            return self.position
        return 0 if self.is_preview else self.back_from - self.position

    @property
    def is_done(self) -> bool:
        return self.made == len(self.steps.steps)

    def position_after(self, number: int) -> int:
        return number if self.back_from is None else self.back_from - number


def way_of(request: HttpRequest, rollout: Run) -> Way:
    steps, position = rollouts.steps_of(rollout), transitions.position(rollout)
    back_from = as_number(request.GET.get("back"))
    if back_from is None:
        return Way(steps, position, None)
    # An old link must not skip the steps that were made since.
    back_from = max(back_from, position)
    latest = transitions.latest_of(rollout)
    is_preview = position == 0 and not (latest and latest.is_way_back)
    return Way(steps.back_from(back_from), position, back_from, is_preview)


def steps_context(request: HttpRequest, rollout: Run, choice: VendorChoice) -> dict[str, Any]:
    way = way_of(request, rollout)
    steps = way.steps.steps
    if not steps:
        return {"way": way}
    number = as_number(request.GET.get("step")) or min(way.made + 1, len(steps))
    check = rollouts.check_of(rollout)
    plan = plan_of(check, rollout.network_revision) if check else loading.load(rollout.plan_revision)
    words = Words(plan.network)
    ticks = {tick.number: tick for tick in rollout.ticks.select_related("author")}
    final_costs = (plan.network.costs or {}) | way.steps.changes_after(len(steps))
    is_way_back = way.steps.is_way_back
    return {
        "way": way,
        "seen": _steps_seen(rollout, way),
        "comparison": comparison_of(rollout) if way.back_from is None else None,
        "summary": report.summary(way.steps),
        "promise": promise(plan.network, way.steps.steps_that_can_loop),
        "notices": lasting_notices(
            plan, final_costs, choice.vendor, process=choice.scope["process"], rollback=is_way_back
        ),
        "rows": [
            {"number": row, "title": report.step_title(words, step), "step": step, "tick": ticks.get(row)}
            for row, step in enumerate(steps, 1)
        ],
        "instruction": Instructor(plan.network, choice.vendor, **choice.scope).instruction(way.steps, number),
        "unnamed": unnamed_interfaces(plan.network, (step.arc for step in steps[number - 1 :])),
        "ticked_if_done": way.position_after(number),
        "ticked_if_not": way.position_after(number - 1),
        **_effect(rollout, way.steps, number),
    }


def _steps_seen(rollout: Run, way: Way) -> int:
    """How many of the way's steps the last import shows. One from the way there says nothing of the way back."""
    network = rollout.network_revision.network
    shown = transitions.step_seen(rollout, network.live)
    if shown is None or way.back_from is None:
        return shown[0] if shown else 0
    since = network.revisions.filter(from_plan=False, created_at__gt=rollout.created_at).order_by("-number")
    earlier = (transitions.step_seen(rollout, state) for state in since[: len(way.steps.steps) + 1])
    has_been_further = any(step and step[0] > shown[0] for step in earlier)
    return max(way.back_from - shown[0], 0) if has_been_further and not way.is_preview else 0


def _effect(rollout: Run, steps: Rollout, number: int) -> dict[str, Any]:
    step = steps.steps[number - 1]
    changed = {"arcs": step.arcs, "tone": "mark", "label": "This step's interface", "strong": True}
    view = outcomes.simulation_view(rollouts.simulate_step(rollout, steps, number), None)
    scene = view["scene"] | {"layers": [*view["scene"]["layers"], changed]}
    scene |= {"focus": [*scene["focus"], *step.arcs], "changes": steps.changes_after(number)}
    basis = Basis(rollout.network_revision, rollout.revision, traffic_id=rollout.traffic_id)
    return basis.traffic_facts | {
        "impact": view["impact"],
        "scene": scene | {"before": steps.changes_after(number - 1)},
    }


def standing(rollout: Run, way: Way) -> dict[str, Any]:
    """Where the live network stands, whether the steps still fit it, and whose turn it is."""
    network, count = rollout.network_revision.network, len(rollouts.steps_of(rollout).steps)
    step, is_exact = transitions.step_seen(rollout, network.live) or (None, False)
    _, fits_what_is_expected = transitions.step_seen(rollout, network.current) or (None, False)
    moving, is_own = transitions.moving_on(network.pk), transitions.continued_by(rollout)
    is_open = not way.is_done and not way.is_preview
    going_back = way.back_from is not None
    obstacle = changes.obstacle(rollout, going_back=going_back) if is_open else None
    disproof = rollout_proofs.disproof(rollout, going_back=going_back) if is_open else None
    fits = fits_what_is_expected or (is_exact and not obstacle)
    fits = fits and not (disproof and rollouts.looping_steps(rollout, network.current))
    return {
        "live": {"step": step, "count": count, "has_arrived": step == count},
        "differs": not way.is_done and not fits,
        "moving": moving,
        "is_collected": network.sources.exists(),
        "is_under_way": bool(moving and is_own),
        "obstacle": obstacle,
        "is_disproved": bool(disproof),
        "takes_ticks": bool(is_own) or not obstacle,
    }
