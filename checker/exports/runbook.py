"""A rollout as a file to work through: in a router's own syntax, or as Markdown for a change ticket."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from checker.core import Plan
from checker.core.errors import printable
from checker.exports.file import Export
from checker.exports.instructions import Instruction, Instructor
from checker.exports.notices import lasting_notices
from checker.exports.vendors import Vendor
from checker.prose.loops import promise
from checker.prose.wording import counted
from checker.rollouts import Rollout, report

ONE_AT_A_TIME = "Make one step at a time, in this order, each on the router that it names. Never paste the whole file."
UNDO = "To undo it, while it is the last step made:"
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|#~&!$@]|(?<=\w):(?=//)|(?<=www)\.", re.IGNORECASE)


@dataclass(frozen=True)
class _Contents:
    title: str
    introduction: list[str]
    warnings: list[str]
    instructions: Sequence[Instruction]
    step_count: int


def runbook(
    plan: Plan,
    rollout: Rollout,
    vendor: str,
    *,
    markdown: bool = False,
    step: int | None = None,
    area: str | None = None,
    process: str | None = None,
) -> Export:
    """Each step with its commands, the routes that it moves, what to look for afterwards, and its undo.

    :param plan: The plan that the rollout was made for.
    :param rollout: From `checker.rollouts.rollout`, or the way back from one of its steps.
    :param vendor: The kind of router, as for `export`.
    :param markdown: Whether to write a document for people, with the commands in it.
    :param step: The number of the one step to write, from 1, instead of all.
    :param area: The OSPF area to name in the commands, instead of the network's own.
    :param process: The OSPF process to name, instead of the network's own.

    >>> from checker import Arc, Network, Node, rollouts
    >>> plan = Plan(Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", 10, interface="eth0"),)))
    >>> text = runbook(plan, rollouts.rollout(plan, {"A>B": 20}), "ios").text
    >>> [line for line in text.splitlines() if line and not line.startswith("!")]
    ['interface eth0', ' ip ospf cost 20', 'exit']
    """
    instructor = Instructor(plan.network, vendor, area=area, process=process)
    numbers = range(1, len(rollout.steps) + 1) if step is None else [step]
    instructions = [instructor.instruction(rollout, number) for number in numbers]
    problems = tuple(problem for instruction in instructions for problem in instruction.problems)
    final_costs = (plan.network.costs or {}) | rollout.changes_after(len(rollout.steps))
    notices = lasting_notices(plan, final_costs, vendor, process=process, rollback=rollout.is_way_back)
    warnings = list(notices)
    if problems:
        warnings.insert(0, f"{counted(len(problems), 'step')} must be made by hand; see TODO below.")
    introduction = [report.summary(rollout)]
    if rollout.steps:
        introduction += [ONE_AT_A_TIME, promise(plan.network, rollout.steps_that_can_loop)]
    kind = "Way back" if rollout.is_way_back else "Rollout"
    title = f"{kind}: {plan.name}" if plan.name else kind
    contents = _Contents(title, introduction, warnings, instructions, len(rollout.steps))
    if markdown:
        return Export("\n\n".join(_markdown(contents)) + "\n", "text/markdown", "md", problems, notices)
    return Export("\n".join(_commented(contents, instructor.vendor)) + "\n", "text/plain", "txt", problems, notices)


def _commented(contents: _Contents, vendor: Vendor) -> Iterator[str]:
    """Only a step's own commands are left uncommented, so that pasting a whole step does no more than that."""
    for text in (contents.title, *contents.introduction):
        yield from vendor.paragraph(text)
    for warning in contents.warnings:
        yield from vendor.paragraph(f"WARNING: {warning}")
    for instruction in contents.instructions:
        yield ""
        yield from vendor.paragraph(f"==== Step {instruction.number} of {contents.step_count}. {instruction.title}")
        if instruction.caution:
            yield from vendor.paragraph(f"WARNING: {instruction.caution}")
        yield from instruction.commands.splitlines()
        for text in (instruction.moves_heading, *instruction.moves, instruction.wait, f"{instruction.check}:"):
            yield from vendor.paragraph(text)
        yield vendor.remark(f"  {instruction.show}")
        yield from vendor.paragraph(instruction.expected)
        yield vendor.remark(UNDO)
        for line in _without_advice(instruction.undo, vendor):
            yield f"{vendor.comment}   {line}"


def _without_advice(commands: str, vendor: Vendor) -> list[str]:
    """The step itself has given the advice already."""
    lines = commands.splitlines()
    return [line for line in lines if not line.startswith(vendor.comment) or line.startswith(vendor.remark("TODO"))]


def _markdown(contents: _Contents) -> Iterator[str]:
    yield f"# {_literal(contents.title)}"
    yield from map(_literal, contents.introduction)
    for warning in contents.warnings:
        yield f"> **Warning:** {_literal(warning)}"
    for instruction in contents.instructions:
        yield f"## Step {instruction.number} of {contents.step_count}. {_literal(instruction.title)}"
        if instruction.caution:
            yield f"> **Warning:** {_literal(instruction.caution)}"
        yield f"```\n{instruction.commands}```"
        yield instruction.moves_heading
        if instruction.moves:
            yield "\n".join(f"- {_literal(move)}" for move in instruction.moves)
        check = f"{_literal(instruction.check)} with `{instruction.show}`. {_literal(instruction.expected)}"
        yield f"- [ ] {instruction.wait}\n- [ ] {check}"
        yield UNDO
        yield f"```\n{instruction.undo}```"


def _literal(text: str) -> str:
    """A router's name must not become a link, a mention or markup in the ticket."""
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", printable(text))
