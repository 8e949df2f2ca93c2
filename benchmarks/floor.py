"""usage: python -m benchmarks.floor PLAN. What any check with NumPy must do before it looks at the plan."""

import json
import sys
from pathlib import Path

import numpy as np

if __name__ == "__main__":
    print(np.int64(len(json.loads(Path(sys.argv[1]).read_bytes())["sp_graphs"])))
