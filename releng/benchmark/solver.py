#!/usr/bin/env python3
"""Prints the tables of docs/benchmarks.md.

Usage: solver.py [PART... | --no-highs]
Without a part it prints them all. The part 'highs' needs SciPy, and 'cp-sat' needs OR-Tools.
"""

from __future__ import annotations

import json
import re
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import products
import reviews
from large_systems import limits
from runs import HMS, ROOT, Figures, Run, attempt, execute, header, measure, read, release, row, spread, yardstick
from sleep_baselines import full_speed, gaps_filled
from task_sets import FAMILIES, MODELS, engine_on

SEEDS = range(10)
START_UP_RUNS = 9
# CP-SAT gets so many times the time of HMS.
CP_SAT_TIMES = 5
PLAIN = [
    "engine-30",
    "tight-30",
    "engine-100",
    "implicit-500",
    "ardupilot",
    "constrained-20",
    "constrained-50",
    "offsets-30",
]
APPLICATIONS = ["rosace-dataflow", "driving", "flight-loop", "runnables-200"]
CHIPS = ["rosace-juno", "camera-hikey960", "sensor-node"]
METHODS = ["lp-dvfs", "nlp-dvfs", "minlp-dvfs", "gwa-nodvfs", "gwa-svfs", "gwa-ddiscrete", "gwa-sdiscrete"]


def systems(names: list[str]) -> list[tuple[str, str]]:
    """Each system of the models, with its file's text."""
    return [(system, read(name)) for name in names for system in re.findall(r"^system (\w+)", read(name), re.M)]


def families() -> None:
    header("Family", "Time in T", "Time over the release's", "Energy over the release's", "Gap", "Slices a job")
    for name, family in FAMILIES.items():
        unit = statistics.median(yardstick() for _ in range(3))
        pairs = [(measure(text, runs=1), measure(text, program=release(), runs=1)) for text in map(family, SEEDS)]
        gaps = [ours.gap for ours, _ in pairs]
        row(
            f"`{name}`",
            spread((ours.run.seconds / unit for ours, _ in pairs), ".1f"),
            spread((ours.run.seconds / theirs.run.seconds for ours, theirs in pairs), ".2f"),
            spread((ours.energy / theirs.energy - 1 for ours, theirs in pairs), "+.2%"),
            spread(gaps, ".4%" if max(gaps) < 0.001 else ".2%"),
            spread((ours.slices_a_job for ours, _ in pairs), ".2f"),
        )


def models() -> None:
    header("System", "Jobs", "Time", "Time in T", "Memory", "Slices a job", "Gap")
    linux = "".join(
        (ROOT / "examples/ports" / name).read_text(encoding="utf-8") for name in ("linux/board.hms", "rosace.hms")
    )
    for system, text in [*systems(PLAIN), ("Rosace", linux), *systems(APPLICATIONS + CHIPS)]:
        unit = yardstick()
        found = measure(text, "--system", system, runs=1)
        cost = f"{found.run.seconds:.2f} s", f"{found.run.seconds / unit:.1f}", f"{found.run.megabytes:.0f} MB"
        row(
            system,
            f"{found.jobs:,}",
            *cost,
            f"{found.slices_a_job:.2f}",
            f"{found.gap:.{4 if found.gap < 1e-3 else 1}%}",
        )


def horizon() -> None:
    header("Family", "Time, as a multiple", "Memory, as a multiple")
    for name in ("engine", "tight", "boards"):
        pairs = []
        for text in map(FAMILIES[name], SEEDS[:3]):
            longer = text.rstrip().removesuffix("}") + "task slow wcet 1 us period 10 s }"
            pairs.append((measure(text, runs=1).run, measure(longer, runs=1).run))
        times = spread((long.seconds / short.seconds for short, long in pairs), ".1f")
        row(f"`{name}`", times, spread((long.megabytes / short.megabytes for short, long in pairs), ".1f"))


def time_limit() -> None:
    header("Family", "Tables", "Seconds past the limit", "Gap")
    small = (ROOT / "examples/drone.hms").read_text(encoding="utf-8")
    start_up = measure(small, runs=START_UP_RUNS).run.seconds

    def past_limit(results: list[Figures | Run]) -> list[float]:
        return [(each.run if isinstance(each, Figures) else each).seconds - start_up - 1 for each in results]

    for name, family in FAMILIES.items():
        results = [attempt(family(seed), "--time-limit", "1s") for seed in SEEDS[:9]]
        found = [each for each in results if isinstance(each, Figures)]
        row(
            f"`{name}`",
            f"{len(found)} of {len(results)}",
            spread(past_limit(results), ".2f"),
            spread((each.gap for each in found), ".2%"),
        )
    header("Method", "Tables", "Seconds past the limit")
    texts = [read(name) for name in PLAIN] + [FAMILIES["plain-boards"](seed) for seed in SEEDS[:3]]
    texts += [path.read_text(encoding="utf-8") for path in sorted((MODELS / "identical-cores").glob("*.hms"))]
    for method in METHODS:
        results = [attempt(text, "--method", method, "--time-limit", "1s") for text in texts]
        tables = sum(isinstance(each, Figures) for each in results)
        row(f"`{method}`", f"{tables} of {len(results)}", spread(past_limit(results), ".2f"))


def sleep() -> None:
    header("System", "Time", "Gap", "Energy", "With gaps filled afterwards", "At full speed")
    scaled = [("Generated", engine_on(board), f"engine-30 on `{board}`") for board in ("juno", "hikey960")]
    for system, text, name in [(system, text, system) for system, text in systems(CHIPS)] + scaled:
        found = measure(text, "--system", system)
        others = (
            f"{baseline(text, '--system', system) / found.energy - 1:+.1%}" for baseline in (gaps_filled, full_speed)
        )
        row(name, f"{found.run.seconds:.1f} s", f"{found.gap:.1%}", f"{found.energy * 1000:.4g} mJ", *others)


def interruptions() -> None:
    header("Model", "Jobs", "Preemptions and migrations")
    for path in sorted((MODELS / "identical-cores").glob("*.hms"), key=lambda each: int(each.name.split("-")[0])):
        found = measure(path.read_text(encoding="utf-8"), runs=1)
        row(path.stem, found.jobs, found.interruptions)


def start_up() -> None:
    header("Command on `drone.hms`", "`./hms`", "`java -jar`", "Ratio")
    drone, plain = str(ROOT / "examples/drone.hms"), ["java", "-jar", str(ROOT / "org.hms.cli/target/hms.jar")]
    with tempfile.TemporaryDirectory() as out:
        for arguments in (["check", drone], ["generate", drone, "-o", out]):
            pairs = [(execute([HMS, *arguments]), execute([*plain, *arguments])) for _ in range(START_UP_RUNS)]
            tuned, untuned = (statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1))
            row(arguments[0], f"{tuned:.2f} s", f"{untuned:.2f} s", f"{tuned / untuned:.2f}")


def against_highs() -> None:
    import highs  # Only this part needs SciPy.

    header("Model", "HiGHS", "HMS", "Times faster", "HMS's energy over HiGHS's")
    for name in ("engine-30", "tight-30"):
        with tempfile.TemporaryDirectory() as out:
            execute([HMS, "generate", str(MODELS / f"{name}.hms"), "-o", out, "--emit", "mps"])
            optimum, seconds = highs.solve(next(Path(out).glob("*.mps")))
        ours = measure(read(name))
        speed = f"{seconds:.0f} s", f"{ours.run.seconds:.2f} s", f"{seconds / ours.run.seconds:.0f}"
        row(name, *speed, f"{ours.energy / optimum - 1:.4%}")


def against_cp_sat() -> None:
    import cp_sat  # Only this part needs OR-Tools.
    import peer_model

    def verified(text: str, table: dict[str, object] | None) -> str:
        if table is None:
            return "no table"
        with tempfile.TemporaryDirectory() as name:
            paths = Path(name) / "model.hms", Path(name) / "table.json"
            paths[0].write_text(text, encoding="utf-8")
            paths[1].write_text(json.dumps(table), encoding="utf-8")
            execute([HMS, "verify", *map(str, paths)])
        return f"{float(str(table['energy_j'])) * 1000:.4g} mJ"

    header("System", "Time", "HMS", "CP-SAT, a level a cluster", "CP-SAT, a level a job")
    seeded = [("Generated", FAMILIES["dataflow"](seed), f"`dataflow`, seed {seed}") for seed in SEEDS[:3]]
    for system, text, name in [(system, text, system) for system, text in systems(APPLICATIONS[:-1])] + seeded:
        ours = measure(text, "--system", system, runs=1)
        model = peer_model.read(text, system)
        programs = (cp_sat.Program(model, steady) for steady in (True, False))
        theirs = (verified(text, program.solve(CP_SAT_TIMES * ours.run.seconds)) for program in programs)
        row(name, f"{ours.run.seconds:.1f} s", f"{ours.energy * 1000:.4g} mJ", *theirs)


PARTS: dict[str, Callable[[], None]] = {
    "families": families,
    "models": models,
    "typical": products.typical,
    "products": products.examples,
    "revisions": reviews.revisions,
    "room": reviews.room,
    "limits": limits,
    "horizon": horizon,
    "time-limit": time_limit,
    "sleep": sleep,
    "interruptions": interruptions,
    "start-up": start_up,
    "highs": against_highs,
    "cp-sat": against_cp_sat,
}


def main(arguments: list[str]) -> None:
    names = [name for name in PARTS if name not in ("highs", "cp-sat")] if arguments == ["--no-highs"] else arguments
    if not set(names) <= set(PARTS):
        sys.exit(f"{__doc__}\nParts: {', '.join(PARTS)}")
    # The first run builds the product and its class archive.
    measure(read("offsets-30"), runs=1)
    for name in names or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
