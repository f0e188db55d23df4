"""Solves an MPS file from `hms generate --emit mps` by HiGHS's interior-point method, through SciPy."""

from __future__ import annotations

import time
from array import array
from pathlib import Path

from scipy.optimize import linprog
from scipy.sparse import csr_matrix


def solve(path: Path) -> tuple[float, float]:
    """The optimum in joules, and the seconds that the solver took. Reading the file is not counted."""
    rows: dict[str, int] = {}
    costs, values, bounds = array("d"), array("d"), array("d")
    row_of, column_of = array("i"), array("i")
    section = column = ""
    with path.open(encoding="utf-8") as lines:
        for line in lines:
            words = line.split()
            if not line.startswith(" "):
                section = words[0]
            elif section == "ROWS" and words[0] == "L":
                rows[words[1]] = len(rows)
                bounds.append(0)
            elif section == "RHS":
                bounds[rows[words[1]]] = float(words[2])
            elif section == "COLUMNS":
                if words[0] != column:
                    column = words[0]
                    costs.append(0)
                if words[1] in rows:
                    row_of.append(rows[words[1]])
                    column_of.append(len(costs) - 1)
                    values.append(float(words[2]))
                else:
                    costs[-1] = float(words[2])
    matrix = csr_matrix((values, (row_of, column_of)), shape=(len(rows), len(costs)))
    started = time.perf_counter()
    result = linprog(costs, A_ub=matrix, b_ub=bounds, method="highs-ipm")
    if result.status != 0:
        raise SystemExit(f"HiGHS did not solve {path}: {result.message}")
    return result.fun / 1000, time.perf_counter() - started
