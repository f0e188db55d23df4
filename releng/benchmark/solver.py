#!/usr/bin/env python3
"""Measures whole `./hms generate` processes in a 1 GB heap, and prints the tables of docs/benchmarks.md.

Usage: solver.py [--no-highs]     HiGHS needs SciPy, and takes some minutes
"""

from __future__ import annotations

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from task_sets import MODELS, model

ROOT = MODELS.parents[2]
HMS = str(ROOT / "hms")
RUNS = 3
START_UP_RUNS = 9
PLAIN = ["engine-30", "engine-100", "implicit-500", "ardupilot", "constrained-20", "constrained-50", "offsets-30"]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


@dataclass
class Figures:
    run: Run
    jobs: int
    slices: int
    interruptions: int
    energy: float
    gap: float


def execute(command: list[str]) -> Run:
    started = time.perf_counter()
    environment = {**os.environ, "HMS_JAVA_OPTS": "-Xmx1g"}
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        log.seek(0)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed:\n{log.read()}")
        return Run(seconds, usage.ru_maxrss / 1024, log.read())


def measure(text: str, folder: Path) -> Figures:
    """The run of median time."""
    source = folder / "model.hms"
    source.write_text(text, encoding="utf-8")
    with tempfile.TemporaryDirectory() as out:
        runs = [execute([HMS, "generate", str(source), "-o", out]) for _ in range(RUNS)]
        table = json.loads(next(Path(out).glob("*.schedule.json")).read_text(encoding="utf-8"))
    run = sorted(runs, key=lambda each: each.seconds)[RUNS // 2]
    counts = re.findall(r"([\d,]+) (?:preemption|migration)", run.output)
    return Figures(
        run,
        jobs=len({(piece["task"], piece["job"]) for piece in table["slices"]}),
        slices=len(table["slices"]),
        interruptions=sum(int(count.replace(",", "")) for count in counts),
        energy=table["energy_j"],
        gap=table["energy_j"] / table["lower_bound_j"] - 1,
    )


def read(name: str) -> str:
    return (MODELS / f"{name}.hms").read_text(encoding="utf-8")


def appended(text: str, lines: str) -> str:
    return f"{text.rstrip().removesuffix('}')}{lines}\n}}\n"


def models() -> dict[str, str]:
    found = {name: read(name) for name in PLAIN}
    found.update({f"generated, seed {seed}": model(seed) for seed in (1, 2, 3)})
    found["generated, seed 1, 87% full"] = model(1, 40, 4.8)
    for name in ("engine-30", "engine-100"):
        found[f"{name}, ten times the horizon"] = appended(read(name), "task slow wcet 1 us period 10 s")
    for name in ("engine-30", "generated, seed 2"):
        found[f"{name}, shared clocks"] = re.sub(r"cores \d+", r"\g<0> clock shared", found[name])
        board = re.sub(r"cores \d+", r"\g<0> clock shared switch 40 us", found[name])
        found[f"{name}, overheads"] = appended(board, "tick 1 us dispatch 2 us")
    found["rosace-rk3399"] = read("rosace-rk3399")
    return found


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def tables(folder: Path) -> dict[str, Figures]:
    header("Model", "Jobs", "Time", "Over `engine-30`", "Memory", "Slices a job", "Gap")
    results: dict[str, Figures] = {}
    for name, text in models().items():
        found = results[name] = measure(text, folder)
        ratio = found.run.seconds / results["engine-30"].run.seconds
        cost = f"{found.run.seconds:.2f} s", f"{ratio:.2f}", f"{found.run.megabytes:.0f} MB"
        row(name, f"{found.jobs:,}", *cost, f"{found.slices / found.jobs:.2f}", f"{found.gap:.4%}")
    return results


def interruptions(folder: Path) -> None:
    header("Model", "Jobs", "Preemptions and migrations")
    for path in sorted((MODELS / "identical-cores").glob("*.hms"), key=lambda each: int(each.name.split("-")[0])):
        found = measure(path.read_text(encoding="utf-8"), folder)
        row(path.stem, found.jobs, found.interruptions)


def start_up(folder: Path) -> None:
    header("Command on `drone.hms`", "`./hms`", "`java -jar`", "Ratio")
    drone, plain = str(ROOT / "examples/drone.hms"), ["java", "-jar", str(ROOT / "org.hms.cli/target/hms.jar")]
    for arguments in (["check", drone], ["generate", drone, "-o", str(folder / "drone")]):
        pairs = [(execute([HMS, *arguments]), execute([*plain, *arguments])) for _ in range(START_UP_RUNS)]
        tuned, untuned = (statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1))
        row(arguments[0], f"{tuned:.2f} s", f"{untuned:.2f} s", f"{tuned / untuned:.2f}")


def against_highs(results: dict[str, Figures], folder: Path) -> None:
    import highs  # Only this part needs SciPy.

    header("Model", "HiGHS", "HMS", "Times faster", "HMS's energy over HiGHS's")
    for name in ("engine-30", "generated, seed 1"):
        source = folder / "model.hms"
        source.write_text(models()[name], encoding="utf-8")
        with tempfile.TemporaryDirectory() as out:
            execute([HMS, "generate", str(source), "-o", out, "--emit", "mps"])
            optimum, seconds = highs.solve(next(Path(out).glob("*.mps")))
        ours = results[name]
        speed = f"{seconds:.0f} s", f"{ours.run.seconds:.2f} s", f"{seconds / ours.run.seconds:.0f}"
        row(name, *speed, f"{ours.energy / optimum - 1:.4%}")


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["--no-highs"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # The first runs build the product and its class archive.
        measure(read("offsets-30"), folder)
        results = tables(folder)
        interruptions(folder)
        start_up(folder)
        if not arguments:
            against_highs(results, folder)


if __name__ == "__main__":
    main(sys.argv[1:])
