"""Networks from what routers print and people keep. The format is told from the content.

It may import `counters`, `prose`, `routing` and `core`.
"""

from checker.formats.counters import read_counters
from checker.formats.importing import Imported, import_files
from checker.formats.traffic import Traffic, read_demands

__all__ = ["Imported", "Traffic", "import_files", "read_counters", "read_demands"]
