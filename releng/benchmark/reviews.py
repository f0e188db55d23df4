"""Measures the answers to a design review: what a small edit changes with --from, and how long `room` takes."""

from __future__ import annotations

import json
import random
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from runs import HMS, execute, header, measure, row, spread
from task_sets import (
    BOARDS,
    ENGINE_PERIODS,
    FAMILIES,
    MODELS,
    OVERHEADS,
    capacity,
    chip,
    periods,
    platform,
    system,
    utilisations,
)

SEEDS = range(100, 110)
TASKS = 40
SHORT_PERIODS = {5: 2, 10: 4, 20: 4, 100: 3}
# A task with more of the jobs than this is not edited, since each of its own jobs has to change.
MOST_OWN_JOBS = 0.05
KINDS = ["independent", "overheads", "pinned", "sleeping"]


def edited(kind: str, seed: int) -> tuple[str, str]:
    """A model, and the same with 2% more on one wcet."""
    draw = random.Random(seed)
    board = chip(seed, "switch 40 us")
    if kind in ("independent", "sleeping"):
        own = MODELS / "engine-30.hms" if kind == "independent" else BOARDS / ("juno.hms", "hikey960.hms")[seed % 2]
        board = platform(own)
    task_periods = periods(draw, ENGINE_PERIODS if seed % 4 == 0 else SHORT_PERIODS, TASKS)
    shares = utilisations(draw, TASKS, draw.uniform(0.3, 0.6) * capacity(board), 0.3)
    wcets = [float(max(50, round(1000 * share * period))) for share, period in zip(shares, task_periods)]
    rate = sum(1 / period for period in task_periods)
    longer = draw.choice([index for index, period in enumerate(task_periods) if 1 / period <= MOST_OWN_JOBS * rate])

    def text(factor: float) -> str:
        tasks = [
            f"task t{index} wcet {wcet * (factor if index == longer else 1):.2f} us period {period} ms"
            + (" pinned" if kind == "pinned" and index % 3 == 0 else "")
            for index, (wcet, period) in enumerate(zip(wcets, task_periods))
        ]
        return system(board, ([] if kind == "independent" else OVERHEADS) + tasks)

    return text(1), text(1.02)


def slices_by_job(table: dict[str, Any]) -> dict[tuple[str, int], set[tuple[object, ...]]]:
    jobs = defaultdict(set)
    for piece in table["slices"]:
        jobs[piece["task"], piece["job"]].add(
            tuple(piece[key] for key in ("cluster", "core", "start", "end", "frequency_hz"))
        )
    return jobs


def revisions() -> None:
    header("Tasks", "Jobs that change", "Energy over a fresh table", "Time over a fresh table's", "Pinned tasks moved")
    for kind in KINDS:
        changed, energies, times, moved = [], [], [], 0
        for seed in SEEDS:
            before, after = edited(kind, seed)
            earlier, fresh = measure(before, runs=1), measure(after, runs=1)
            with tempfile.TemporaryDirectory() as name:
                path = Path(name) / "Generated.schedule.json"
                path.write_text(json.dumps(earlier.table), encoding="utf-8")
                revised = measure(after, "--from", str(path), runs=1)
            old, new = slices_by_job(earlier.table), slices_by_job(revised.table)
            changed.append(sum(old[job] != new[job] for job in new) / len(new))
            energies.append(revised.energy / fresh.energy - 1)
            times.append(revised.run.seconds / fresh.run.seconds)
            pinned = [(line.split()[1], 0) for line in after.splitlines() if line.endswith(" pinned")]
            moved += sum({each[:2] for each in old[job]} != {each[:2] for each in new[job]} for job in pinned)
        row(kind, spread(changed, ".1%"), spread(energies, "+.2%"), spread(times, ".1f"), moved)


def room() -> None:
    header("Family", "Time, in solves")
    for family in ("engine", "tight", "boards"):
        solves = []
        for text in map(FAMILIES[family], SEEDS[:3]):
            with tempfile.TemporaryDirectory() as name:
                path = Path(name) / "model.hms"
                path.write_text(text, encoding="utf-8")
                solves.append(execute([HMS, "room", str(path)]).seconds / measure(text, runs=1).run.seconds)
        row(f"`{family}`", spread(solves, ".1f"))
