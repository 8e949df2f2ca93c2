"""A transient loop, and what a rollout promises instead."""

from collections.abc import Sequence

from checker.core import Network
from checker.prose.wording import Words, listing
from checker.routing.loops import Loop

_CONDITION = "if each step converges before the next and nothing else changes meanwhile."
_WHILE_SUMMARIES_SPREAD = (
    "It is proven for every mix of the routers' old and new next hops. Summaries arrive later, and from each border "
    "router apart: a router that has only some of them may briefly take a third way, which is not covered."
)


def promise(network: Network, steps_that_can_loop: Sequence[int] = ()) -> str:
    """What a rollout on this network rules out."""
    if network.areas:
        unsafe = listing(f"step {number}" for number in steps_that_can_loop) if steps_that_can_loop else ""
        subject = f"Packets can loop in {unsafe}. In the other steps none" if unsafe else "No packet"
        return f"{subject} loops in any of the network's areas, {_CONDITION} {_WHILE_SUMMARIES_SPREAD}"
    covered = "every router, and every prefix that the network was read with"
    if not network.prefixes:
        covered = "the routers' own addresses; the network has no prefixes, so one with several exits is not covered"
    return f"No packet loops within the area or level, {_CONDITION} That is proven for {covered}."


def loop_sentence(words: Words, loop: Loop) -> str:
    network = words.network
    tails = {arc: network.arc[arc].tail for arc in loop.arcs}
    quick = [words.labels[tail] for arc, tail in tails.items() if arc in loop.updated and tail not in network.lans]
    verb = "has" if len(quick) == 1 else "have"
    return (
        f"Towards {words.labels[loop.destination]}, packets can circle {words.path(loop.arcs)} "
        f"while {listing(quick)} {verb} taken in a change and the rest of that circle has not."
    )
