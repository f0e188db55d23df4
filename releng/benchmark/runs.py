"""Runs and times whole `hms generate` processes in a 1 GB heap, and prints rows of Markdown."""

from __future__ import annotations

import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from task_sets import MODELS

ROOT = MODELS.parents[2]
HMS = str(ROOT / "hms")
# Times are also given as multiples of this release's time on engine-30, which takes the machine's speed out of them.
YARDSTICK = "c211fa7"
# A child's peak memory starts at its parent's, so a small process starts each command.
STOPWATCH = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - started, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


@dataclass
class Figures:
    run: Run
    table: dict[str, Any]

    @property
    def jobs(self) -> int:
        return len({(piece["task"], piece["job"]) for piece in self.table["slices"]})

    @property
    def slices_a_job(self) -> float:
        return len(self.table["slices"]) / self.jobs

    @property
    def energy(self) -> float:
        return float(self.table["energy_j"])

    @property
    def typical_energy(self) -> float:
        return float(self.table["typical_energy_j"])

    @property
    def gap(self) -> float:
        bound = float(self.table["lower_bound_j"])
        return self.energy / bound - 1 if bound > 0 else math.inf

    @property
    def interruptions(self) -> int:
        counts = re.findall(r"([\d,]+) (?:preemption|migration)", self.run.output)
        return sum(int(count.replace(",", "")) for count in counts)


def execute(command: list[str], allowed: tuple[int, ...] = (0,), heap: str = "1g") -> Run:
    environment = {**os.environ, "HMS_JAVA_OPTS": f"-Xmx{heap}"}
    timed = [sys.executable, "-S", "-c", STOPWATCH, *command]
    done = subprocess.run(timed, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, text=True)
    if done.returncode not in allowed:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}")
    output, seconds, kilobytes = done.stdout.rsplit(maxsplit=2)
    return Run(float(seconds), int(kilobytes) / 1024, output)


def attempt(text: str, *options: str, program: str = HMS, heap: str = "1g") -> Figures | Run:
    """The run alone if the model's one system gets no table."""
    with tempfile.TemporaryDirectory() as name:
        source = Path(name) / "model.hms"
        source.write_text(text, encoding="utf-8")
        run = execute([program, "generate", str(source), "-o", name, *options], (0, 1), heap)
        tables = list(Path(name).glob("*.schedule.json"))
        return Figures(run, json.loads(tables[0].read_text(encoding="utf-8"))) if tables else run


def measure(text: str, *options: str, program: str = HMS, runs: int = 3) -> Figures:
    """The run of median time."""
    found = []
    for _ in range(runs):
        result = attempt(text, *options, program=program)
        if isinstance(result, Run):
            sys.exit(f"A model got no table:\n{result.output}")
        found.append(result)
    return sorted(found, key=lambda each: each.run.seconds)[runs // 2]


def read(name: str) -> str:
    return (MODELS / f"{name}.hms").read_text(encoding="utf-8")


@cache
def release() -> str:
    """The yardstick's command, unpacked from this repository and built."""
    folder = MODELS.parent / "target" / YARDSTICK
    if not (folder / "hms").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", YARDSTICK], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
    measure(read("offsets-30"), program=str(folder / "hms"), runs=1)
    return str(folder / "hms")


def yardstick() -> float:
    """One sample of T. The machine's speed drifts, so take one beside each run that is compared with it."""
    return measure(read("engine-30"), program=release(), runs=1).run.seconds


def spread(values: Iterable[float], form: str) -> str:
    """The median and the worst."""
    known = list(values)
    return f"{statistics.median(known):{form}} / {max(known):{form}}"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
