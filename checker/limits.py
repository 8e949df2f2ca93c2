"""The stated limits. Input past one is refused before any heavy work."""

from checker.errors import InputError

MAX_COST = 65535
MAX_NODES = 5_000
MAX_ARCS = 50_000
MAX_SP_GRAPHS = 5_000
MAX_GRAPH_ARC_PAIRS = 100_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_TEXT = 1_000
MAX_VALID_CYCLES = 50
DEFAULT_TIME_LIMIT = 120.0
# Below this many SP-graphs times arcs, a fresh solve is quick and better than adjusted costs.
WORTH_REUSING = 100_000


def require_within(count: int, limit: int, what: str, place: str = "") -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} is past the limit of {limit:,}", place)
