"""How time and memory grow with the tasks, the rules and the cores."""

from __future__ import annotations

import re
from collections.abc import Callable

from runs import Figures, attempt, header, row
from task_sets import system

LEVELS = "level 400 MHz 100 mW level 700 MHz 300 mW level 1000 MHz 800 mW"
SLEEPS = (
    "idle 20 mW base 50 mW clock shared core sleep off 0 mW entry 20 us exit 30 us residency 100 us"
    " cluster sleep down 5 mW entry 50 us exit 50 us residency 200 us"
)


def board(cores: int, more: str = "") -> str:
    return f"platform Board {{ cluster cpu {{ cores {cores} {more} {LEVELS} }} }}\n"


def in_a_row(tasks: int, closed: bool = False) -> str:
    after = [f" after t{(task - 1) % tasks}" if task or closed else "" for task in range(tasks)]
    return system(
        board(4), ["tick 1 us"] + [f"task t{task} wcet 10 us period 1 s{after[task]}" for task in range(tasks)]
    )


def on_many_cores(tasks: int) -> str:
    lines = [f"task t{task} wcet {1 + task * 5 % 8} ms period 20 ms" for task in range(tasks)]
    return system(board(tasks // 2, SLEEPS), ["tick 1 us", "all pinned", *lines])


def with_many_jobs(jobs: int) -> str:
    pair = ["task a wcet 100 us period 1 ms uses bus", "task b wcet 100 us period 1 ms uses bus after a"]
    return system(board(2), ["tick 1 us", "resource bus", *pair, f"task slow wcet 1 ms period {jobs // 2} ms"])


KINDS: dict[str, tuple[Callable[[int], str], list[int]]] = {
    "Tasks, each after the one before": (in_a_row, [1000, 9999]),
    "Tasks in a circle": (lambda tasks: in_a_row(tasks, True), [1000, 9999]),
    "Pinned tasks, on half as many sleeping cores": (on_many_cores, [200, 2000]),
    "Jobs with rules": (with_many_jobs, [30_000, 300_000, 998_000]),
}


def limits() -> None:
    header("System", "Size", "Result", "Time", "Memory")
    for name, (model, sizes) in KINDS.items():
        for size in sizes:
            result = attempt(model(size), heap="256m")
            run = result.run if isinstance(result, Figures) else result
            codes = re.findall(r"error: .*\[([a-z-]+)]", run.output)
            outcome = "a table" if isinstance(result, Figures) else f"`{codes[0]}`" if codes else run.output
            row(name, f"{size:,}", outcome, f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB")
