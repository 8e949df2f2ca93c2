"""A rollout's steps in the operator's words."""

from collections.abc import Iterator

from checker.core import Network
from checker.prose.loads import percent
from checker.prose.loops import promise
from checker.prose.wording import Words, counted, listing
from checker.rollouts.steps import Rollout, Step


def step_title(words: Words, step: Step) -> str:
    return f"{words.interface(step.arc)}: {step.old} to {step.new}"


def moves_heading(step: Step) -> str:
    if not step.routes_moved:
        return "No route moves."
    count = f"{counted(step.routes_moved, 'route')} {'moves' if step.routes_moved == 1 else 'move'}"
    return f"{count}, among them:" if step.routes_moved > len(step.routes) else f"{count}:"


def load_sentence(step: Step) -> str:
    """What the step does to the traffic."""
    sentences = []
    if step.peaks:
        sentences.append(f"Peak utilisation: {percent(step.peaks[0])} before, {percent(step.peaks[1])} after.")
    if step.routers_changing_exit:
        sentences.append(f"{counted(step.routers_changing_exit, 'router changes', 'routers change')} exit.")
    return " ".join(sentences)


def move_sentences(words: Words, step: Step) -> tuple[str, ...]:
    return tuple(words.moved(move.destination, move.router, move.before, move.after) for move in step.routes)


def caution(step: Step) -> str:
    plans = listing(f'"{name}"' for name in step.broken_plans)
    breaks_plans = f"This step breaks {plans}, in force on this network, until a later one mends it." if plans else ""
    can_loop = f"No safe way past this step was found. {step.loop}" if step.loop else ""
    return " ".join(filter(None, (can_loop, _broken_intents(step), breaks_plans)))


def _broken_intents(step: Step) -> str:
    if not step.broken_intents:
        return ""
    names = listing(f'"{name}"' for name in step.broken_intents)
    if len(step.broken_intents) == 1:
        return f"After this step the intent {names} does not hold, until a later step restores it."
    return f"After this step the intents {names} do not hold, until later steps restore them."


def summary(rollout: Rollout) -> str:
    if not rollout.steps:
        return "No cost changes, so there are no steps."
    interfaces = counted(len({step.arc for step in rollout.steps}), "interface")
    sentence = f"{counted(len(rollout.steps), 'step')} on {interfaces}"
    if rollout.is_way_back:
        sentence += ", back to the costs before"
    if rollout.routes_moved_twice:
        sentence += f". On the way, {counted(rollout.routes_moved_twice, 'route')} will move more than once"
    if peak := rollout.peak_on_the_way:
        sentence += f". Between two steps the peak reaches {percent(peak)}, and no order was found that avoids it"
    if unsafe := rollout.steps_that_can_loop:
        sentence += f". No safe steps were found in place of {listing(f'step {number}' for number in unsafe)}"
    return f"{sentence}."


def report_lines(network: Network, rollout: Rollout) -> Iterator[str]:
    words = Words(network)
    yield summary(rollout)
    for number, step in enumerate(rollout.steps, 1):
        yield f"{number:3}. {step_title(words, step)}; {counted(step.routes_moved, 'route')} moved"
        yield from (f"     {remark}" for remark in (load_sentence(step), caution(step)) if remark)
    if rollout.steps:
        yield promise(network, rollout.steps_that_can_loop)
