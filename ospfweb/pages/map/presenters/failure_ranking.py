"""A sweep's failures, the worst first."""

from collections.abc import Sequence
from typing import Any

from checker.what_if import Scenario
from checker.what_if.report import kind_title
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.request_values import page_of, parameter

MOST_NAMED = 3
FAILURES_A_PAGE = 10
FILTERS = {"": "Every failure", "lost": "Single points of failure", "intents": "Those that break a wish"}
BY_LOAD = "load"


def ranking(asked: Asked, scenarios: Sequence[Scenario]) -> dict[str, Any]:
    critical = [scenario for scenario in scenarios if scenario.routes_lost or scenario.area_faults]
    breaking = [scenario for scenario in scenarios if scenario.broken_intents or scenario.broken_plans]
    show, search = parameter(asked.request, "show"), parameter(asked.request, "q")
    loaded = [scenario for scenario in scenarios if scenario.max_utilisation is not None]
    loaded.sort(key=lambda scenario: -(scenario.max_utilisation or 0))
    listed = {"lost": critical, "intents": breaking, BY_LOAD: loaded}.get(show, scenarios)
    page = page_of(asked.request, [one for one in listed if search.casefold() in one.name.casefold()], FAILURES_A_PAGE)
    return {
        "tried": len(scenarios),
        "critical": len(critical),
        "worst": [scenario.name for scenario in critical[:MOST_NAMED]],
        "breaking": len(breaking),
        "breaks_plans": any(scenario.broken_plans for scenario in breaking),
        "filters": FILTERS | {BY_LOAD: "The highest peak first"} if loaded else FILTERS,
        "show": show,
        "page": page,
        "rows": [vars(scenario) | {"kind": kind_title(asked.network, scenario)} for scenario in page],
    }
