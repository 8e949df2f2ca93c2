"""The stated limits. Input past one is refused before any heavy work."""

from collections.abc import Iterable
from itertools import islice

from checker.core.errors import InputError


class Unstated(int):
    """A default that can be told from the same number given on purpose."""


OSPF_MAX_COST = 65535
# One more would be the maximum metric, which takes a link out of SPF.
ISIS_MAX_COST = 16_777_214
NARROW_MAX_COST = 63
# What a loopback's prefix adds to a path on most routers that add anything.
_PREFIX_COST = 10
# A longer path counts as unreachable. By the highest cost of one link: OSPF's is one below LSInfinity.
LONGEST_PATH = {
    OSPF_MAX_COST: 0xFFFFFE - _PREFIX_COST,
    ISIS_MAX_COST: 0xFE000000 - _PREFIX_COST,
    NARROW_MAX_COST: 1023 - _PREFIX_COST,
}
# A plan that states no `max_cost` has its network's ceiling. Programs that read the option still see OSPF's.
DEFAULT_MAX_COST = Unstated(OSPF_MAX_COST)
MAX_NODES = 5_000
MAX_ARCS = 50_000
MAX_SP_GRAPHS = 5_000
MAX_GRAPH_ARC_PAIRS = 100_000_000
MAX_INTENTS = 200
# Summed over the intents. It bounds the distance tables that their search keeps.
MAX_INTENT_DESTINATIONS_TIMES_NODES = 25_000_000
MAX_DEMANDS = 900_000
# Deducing demands keeps the next hops of every pair.
MAX_COUNTED_ROUTERS = 3_000
# A prefix counts once for each router that announces it.
MAX_ANNOUNCEMENTS = 500_000
MAX_PREFIX_METRIC = 0xFE000000
# One below LSInfinity.
MAX_EXTERNAL_METRIC = 0xFFFFFE
MAX_AREAS = 1_000
# In Mbit/s. Both are far from any real link, and keep every utilisation within what a float can raise to a power.
LEAST_CAPACITY, MAX_RATE = 1e-6, 1e12
MAX_DELAY = 1e9
MAX_UTILISATION_LIMIT = 10
MAX_GROUPS_PER_ARC = 64
MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_TEXT = 1_000
# These are counted before a file is parsed, as parsing takes many times its size in memory.
MAX_JSON_CONTAINERS = 1_000_000
MAX_JSON_KEYS = 4_000_000
MAX_JSON_ITEMS = 1_000_000
MAX_XML_ELEMENTS = 2_000_000
MAX_XML_ATTRIBUTES = 4_000_000
MAX_GML_WORDS = 3_000_000
MAX_DUMP_LINES = 5_000_000
MAX_VALID_CYCLES = 50
DEFAULT_TIME_LIMIT = 120.0
# Below this many SP-graphs times arcs, a fresh solve is quick and better than adjusted costs.
WORTH_REUSING = 100_000


def require_within(count: int, limit: int, what: str, place: str = "") -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} is past the limit of {limit:,}", place)


def require_few(items: Iterable[object], limit: int, what: str) -> None:
    """Count no further than the limit."""
    if any(True for _ in islice(items, limit, None)):
        raise InputError(f"the number of {what} is past the limit of {limit:,}")
