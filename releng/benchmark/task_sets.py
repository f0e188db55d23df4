#!/usr/bin/env python3
"""Seeded task sets like an engine controller's, on four big and four little cores.

Usage: task_sets.py SEED [TASKS [UTILISATION]]     prints a model
"""

from __future__ import annotations

import random
import sys
from pathlib import Path

MODELS = Path(__file__).resolve().parent / "models"
# Periods in milliseconds, and how often each is drawn.
PERIODS = {1: 12, 2: 3, 5: 3, 10: 20, 20: 20, 50: 4, 100: 26, 200: 6, 1000: 6}
HEAVIEST = 0.45


def utilisations(draw: random.Random, count: int, total: float) -> list[float]:
    """UUniFast (Bini and Buttazzo), drawn again until no task is too heavy."""
    if total >= count * HEAVIEST / 2:
        raise SystemExit(f"{count} tasks are too few for a utilisation of {total}; ask for more tasks")
    while True:
        shares, left = [], total
        for remaining in range(count - 1, 0, -1):
            rest = left * draw.random() ** (1 / remaining)
            shares.append(left - rest)
            left = rest
        if max([*shares, left]) <= HEAVIEST:
            return [*shares, left]


def model(seed: int, count: int = 30, total: float = 3) -> str:
    """Deadlines lie from half the period to all of it, in steps of 100 us. The horizon is one second."""
    draw = random.Random(seed)
    periods = sorted([1, 1000, *draw.choices(list(PERIODS), list(PERIODS.values()), k=count - 2)])
    tasks = [
        f"    task t{index} wcet {max(1, round(share * period * 1000))} us period {period} ms"
        f" deadline {100 * draw.randint(5 * period, 10 * period)} us\n"
        for index, (share, period) in enumerate(zip(utilisations(draw, count, total), periods))
    ]
    engine = (MODELS / "engine-30.hms").read_text(encoding="utf-8")
    platform = engine[engine.index("platform") : engine.index("system")]
    return f"{platform}system Generated on Engine30Board {{\n{''.join(tasks)}}}\n"


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        sys.exit(__doc__)
    defaults = ["", "", "30", "3"]
    _, seed_text, count_text, total_text = sys.argv + defaults[len(sys.argv) :]
    print(model(int(seed_text), int(count_text), float(total_text)), end="")
