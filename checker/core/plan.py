"""A plan as an immutable value. Building one validates it."""

from dataclasses import dataclass, field
from functools import cached_property

from checker.core import plan_rules
from checker.core.arrays import Array
from checker.core.demand_rules import check_demands, offered_table
from checker.core.field_rules import check_ids, check_text
from checker.core.intent_arrays import IntentArrays
from checker.core.intent_rules import check_intents
from checker.core.network import Network
from checker.core.plan_arrays import PlanArrays
from checker.core.plan_parts import Demand, Intent, Objective, Options, SPGraph
from checker.core.shapes import check_shapes


@dataclass(frozen=True)
class Plan:
    """The routing that a team wants on a network.

    `out_of_service` has the own arcs of the places that other plans have in maintenance. No document holds it.

    >>> from checker import Arc, Node
    >>> network = Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", cost=10),))
    >>> Plan(network, (SPGraph("to B", ("A>B",), "in", "B"),)).objective
    'min_changes'
    """

    network: Network
    sp_graphs: tuple[SPGraph, ...] = ()
    options: Options = field(default_factory=Options)
    name: str = ""
    intents: tuple[Intent, ...] = ()
    demands: tuple[Demand, ...] = ()
    out_of_service: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        network, graphs = self.network, self.sp_graphs
        plan_rules.check_size(len(graphs), len(network.arcs))
        check_text(self.name, "name", may_be_empty=True)
        plan_rules.check_options(network, self.options)
        plan_rules.check_headings(network, graphs)
        with plan_rules.naming_unknown_arcs(network, graphs):
            arrays = self.arrays
        plan_rules.check_one_area(network, graphs, arrays)
        plan_rules.check_no_arc_twice(network, graphs, arrays)
        plan_rules.check_no_transit(network, graphs, arrays)
        plan_rules.check_bounds(network, self.options, arrays.variables)
        check_shapes(network, graphs, arrays)
        check_intents(network, self.intents)
        check_ids(self.out_of_service, network.arc, "arc", "the plan", "out_of_service")
        check_demands(network, self.demands)

    @property
    def objective(self) -> Objective:
        return self.options.objective or ("min_sum" if self.network.costs is None else "min_changes")

    @cached_property
    def sp_graph(self) -> dict[str, SPGraph]:
        return {graph.name: graph for graph in self.sp_graphs}

    @cached_property
    def intent(self) -> dict[str, Intent]:
        return {intent.name: intent for intent in self.intents}

    @cached_property
    def intent_arrays(self) -> tuple[IntentArrays, ...]:
        return tuple(map(self.arrays_of, self.intents))

    def arrays_of(self, intent: Intent) -> IntentArrays:
        """For one of its intents, or one that is to hold beside them."""
        variables = self.arrays.variables
        return IntentArrays.of(self.network, intent, self._closed, variables.high[variables.of_arc])

    @property
    def maintenances(self) -> tuple[Intent, ...]:
        return tuple(intent for intent in self.intents if intent.kind == "maintenance")

    @cached_property
    def prefixes(self) -> tuple[str, ...]:
        """Those that its intents name."""
        return tuple(dict.fromkeys(prefix for intent in self.intents for prefix in intent.prefixes(self.network)))

    @cached_property
    def _closed(self) -> Array:
        own = (arc for intent in self.maintenances for arc in intent.own_arcs(self.network))
        return self.network.arrays.arc_mask((*own, *self.out_of_service))

    @cached_property
    def offered(self) -> Array | None:
        """The demands as a table, if there are any."""
        return offered_table(self.network, self.demands) if self.demands else None

    @cached_property
    def arrays(self) -> PlanArrays:
        return PlanArrays.of(self.network, self.sp_graphs, self.options)
