"""The list of checks, as a value and as text."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from checker.core.result import plain

# "skipped" could not be considered, for lack of data. "info" never fails.
State = Literal["passed", "failed", "pending", "skipped", "info"]
TITLES = {
    "intents": "Intents",
    "in_force": "Plans in force",
    "loops": "Loops",
    "peak": "Peak afterwards",
    "peak_on_the_way": "Peak on the way",
    "failures": "Single failures",
    "delay": "Delay",
    "limit": "The plan's limit",
    "prefixes": "Prefixes",
}
MOST_FINDINGS = 20


@dataclass(frozen=True)
class Finding:
    """`part` is what a what-if takes as `down`, if the finding is about a failure."""

    sentence: str
    part: str | None = None


@dataclass(frozen=True)
class Check:
    name: str
    state: State
    figure: str = ""
    findings: tuple[Finding, ...] = ()

    @property
    def title(self) -> str:
        return TITLES[self.name]


@dataclass(frozen=True)
class Checklist:
    checks: tuple[Check, ...]

    @classmethod
    def waiting(cls) -> "Checklist":
        """Before any has finished. Only a plan that has a limit, or prefixes, gets a check of those."""
        return cls(tuple(Check(name, "pending") for name in TITLES if name not in ("limit", "prefixes")))

    def with_check(self, check: Check) -> "Checklist":
        checks = {one.name: one for one in self.checks} | {
            check.name: replace(check, findings=check.findings[:MOST_FINDINGS])
        }
        return Checklist(tuple(checks.values()))

    def in_state(self, *states: State) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.state in states)

    @property
    def has_passed(self) -> bool:
        return not self.in_state("failed", "pending")

    def to_document(self) -> dict[str, Any]:
        return {"passed": self.has_passed, "checks": [plain(asdict(check)) for check in self.checks]}

    def lines(self) -> Iterator[str]:
        for check in self.checks:
            yield f"{check.state:<8} {check.title}: {check.figure}"
            yield from (f"           {finding.sentence}" for finding in check.findings)
