#!/usr/bin/env python3
"""Seeded families of models for the benchmarks.

Usage: task_sets.py FAMILY SEED     prints a model
"""

from __future__ import annotations

import random
import re
import sys
from collections.abc import Callable
from pathlib import Path

from mixed_sets import mixed

MODELS = Path(__file__).resolve().parent / "models"
BOARDS = MODELS.parents[2] / "examples/boards"
CHIPS = [BOARDS / "rk3399.hms", MODELS / "rk3588.hms", BOARDS / "tensor.hms"]
LOADS = [0.35, 0.55, 0.75]
# Periods in milliseconds, and how often each is drawn: in an engine controller, and with more of the fastest tasks.
ENGINE_PERIODS = {1: 3, 2: 2, 5: 2, 10: 25, 20: 25, 50: 3, 100: 20, 200: 1, 1000: 4}
FAST_PERIODS = {1: 12, 2: 3, 5: 3, 10: 20, 20: 20, 50: 4, 100: 26, 200: 6, 1000: 6}
HEAVIEST = 0.45
OVERHEADS = ["tick 1 us", "dispatch 2 us", "migration 20 us"]


def utilisations(draw: random.Random, count: int, total: float, heaviest: float = HEAVIEST) -> list[float]:
    """UUniFast (Bini and Buttazzo), drawn again until no task is too heavy."""
    while True:
        shares, left = [], total
        for remaining in range(count - 1, 0, -1):
            rest = left * draw.random() ** (1 / remaining)
            shares.append(left - rest)
            left = rest
        if max([*shares, left]) <= heaviest:
            return [*shares, left]


def periods(draw: random.Random, weights: dict[int, int], count: int) -> list[int]:
    """Each period at least once, so the horizon is one second."""
    return sorted([*weights, *draw.choices(list(weights), list(weights.values()), k=count - len(weights))])


def controller(seed: int, weights: dict[int, int], total: float, earliest: float) -> list[str]:
    """Thirty tasks, with deadlines from the given part of the period to all of it, in steps of 100 us."""
    draw = random.Random(seed)
    tasks: list[str] = []
    for period, share in zip(periods(draw, weights, 30), utilisations(draw, 30, total)):
        deadline = 100 * draw.randint(round(10 * period * max(earliest, share / 0.8)), 10 * period)
        wcet = max(1, round(share * period * 1000))
        tasks.append(f"task t{len(tasks)} wcet {wcet} us period {period} ms deadline {deadline} us")
    return tasks


def platform(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    start = text.index("\nplatform") + 1
    return text[start : text.index("\n}", start) + 3]


def capacity(board: str) -> float:
    """The sum of the cores' top speeds."""
    cores, rates = [], []
    for cluster in re.split(r"cluster \w+ \{", board)[1:]:
        performance = re.findall(r"performance +([\d.]+)", cluster) or ["1"]
        cores.append(int(re.findall(r"cores +(\d+)", cluster)[0]))
        rates.append(float(performance[0]) * max(map(float, re.findall(r"level +([\d.]+) MHz", cluster))))
    return sum(count * rate for count, rate in zip(cores, rates)) / max(rates)


def system(board: str, lines: list[str]) -> str:
    body = "".join(f"    {line}\n" for line in lines)
    return f"{board}\nsystem Generated on {board.split()[1]} {{\n{body}}}\n"


def engine(seed: int) -> str:
    return system(platform(MODELS / "engine-30.hms"), controller(seed, FAST_PERIODS, 3, 0.5))


def tight(seed: int) -> str:
    return system(platform(MODELS / "engine-30.hms"), controller(seed, ENGINE_PERIODS, 3.6, 0.35))


def loaded(seed: int, board: str, settings: list[str], load: float) -> str:
    return system(board, settings + controller(seed, ENGINE_PERIODS, load * capacity(board), 0.6))


def chip(seed: int, switch: str) -> str:
    return re.sub(r"\s*switch +\d+ us", "", platform(CHIPS[seed % 3])).replace("clock shared", f"clock shared {switch}")


def boards(seed: int) -> str:
    return loaded(seed, chip(seed, "switch 40 us"), OVERHEADS, LOADS[seed // 3 % 3])


def plain_boards(seed: int) -> str:
    return loaded(seed, chip(seed, ""), [], LOADS[seed // 3 % 3])


def ticked_boards(seed: int) -> str:
    return loaded(seed, chip(seed, ""), ["tick 1 us"], LOADS[seed // 3 % 3])


def sleeping_boards(seed: int) -> str:
    board = platform(BOARDS / ("juno.hms", "hikey960.hms")[seed % 2])
    return loaded(seed, board, OVERHEADS, (0.2, 0.55)[seed // 2 % 2])


def engine_on(name: str) -> str:
    """The tasks of engine-30 on a board that sleeps, scaled to the same part of its capacity."""
    source = MODELS / "engine-30.hms"
    board = platform(BOARDS / f"{name}.hms")
    scale = capacity(board) / capacity(platform(source))
    tasks = re.findall(r"(task \w+ +wcet) +(\d+) us(.*)", source.read_text(encoding="utf-8"))
    return system(
        board, OVERHEADS + [f"{head} {max(1, round(scale * int(wcet)))} us{rest}" for head, wcet, rest in tasks]
    )


def chains(draw: random.Random, task_periods: list[int], count: int, looseness: float) -> list[str]:
    """A reaction is at most twice the sum of the periods if all deadlines are met. The bound is a part of that."""
    eligible = [index for index, period in enumerate(task_periods) if 5 <= period <= 100]
    lines: list[str] = []
    for _ in range(count):
        members = draw.sample(eligible, draw.randint(2, 4))
        bound = round(looseness * 2 * sum(task_periods[member] for member in members))
        lines.append(f"chain c{len(lines)} {' -> '.join(f't{member}' for member in members)} reaction {bound} ms")
    return lines


def linked(draw: random.Random, task_periods: list[int], wcets: list[int], chance: float) -> list[str]:
    """Each task may follow up to two of the six before it, if they have its period."""
    tasks = []
    for index, (period, wcet) in enumerate(zip(task_periods, wcets)):
        near = [other for other in range(max(0, index - 6), index) if task_periods[other] == period]
        after = sorted({draw.choice(near) for _ in range(2) if near and draw.random() < chance})
        tasks.append(f"task t{index} wcet {wcet} us period {period} ms" + "".join(f" after t{each}" for each in after))
    return tasks


def dataflow(seed: int) -> str:
    """Sixteen pinned tasks at four rates, with precedences and three chains."""
    draw = random.Random(seed)
    task_periods = periods(draw, {5: 3, 10: 4, 20: 4, 100: 1}, 16)
    shares = utilisations(draw, 16, 1.4, 0.25)
    wcets = [max(1, round(1000 * share * period)) for share, period in zip(shares, task_periods)]
    rules = linked(draw, task_periods, wcets, 0.45) + chains(draw, task_periods, 3, 0.75)
    return system(platform(CHIPS[0]), [*OVERHEADS, "all pinned", *rules])


def runnables(seed: int) -> str:
    """Two hundred short runnables, pinned and never preempted, with precedences, two resources and twelve chains."""
    draw = random.Random(seed)
    task_periods = periods(draw, ENGINE_PERIODS, 200)
    wcets = [draw.randint(10, min(290, 45 * period)) for period in task_periods]
    tasks = linked(draw, task_periods, wcets, 0.3)
    for user in draw.sample(range(200), 11):
        tasks[user] += f" uses {draw.choice(['can', 'flash'])}"
    settings = [*OVERHEADS, "all pinned", "all nonpreemptive", "resource can", "resource flash"]
    return system(platform(CHIPS[0]), settings + tasks + chains(draw, task_periods, 12, 0.75))


FAMILIES: dict[str, Callable[[int], str]] = {
    "engine": engine,
    "tight": tight,
    "boards": boards,
    "plain-boards": plain_boards,
    "ticked-boards": ticked_boards,
    "sleeping-boards": sleeping_boards,
    "dataflow": dataflow,
    "runnables": runnables,
    "mixed": mixed,
}

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in FAMILIES or not sys.argv[2].isdigit():
        sys.exit(f"{__doc__}\nFamilies: {', '.join(FAMILIES)}")
    print(FAMILIES[sys.argv[1]](int(sys.argv[2])), end="")
