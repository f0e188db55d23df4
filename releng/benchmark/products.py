"""What planning for typical times saves, and how long the example products take."""

from __future__ import annotations

import random
import re
import statistics

from runs import ROOT, Figures, header, measure, row, spread, yardstick
from task_sets import HEAVIEST, MODELS, platform, system, utilisations

SEEDS = range(10)
PERIODS = [2, 5, 10, 10, 20, 20, 50, 100, 100]


def independent(seed: int) -> tuple[str, dict[str, float]]:
    """Twenty tasks at a utilisation of 2 to 3.5, and each one's typical share, from 25% to 60%."""
    draw = random.Random(seed)
    lines, shares = [], {}
    for task, share in enumerate(utilisations(draw, 20, draw.uniform(2, 3.5), HEAVIEST)):
        period = draw.choice(PERIODS)
        deadline = 100 * draw.randint(round(10 * period * max(0.5, share / 0.8)), 10 * period)
        shares[f"t{task}"] = draw.randint(25, 60) / 100
        wcet = max(1, round(share * period * 1000))
        lines.append(f"task t{task} wcet {wcet} us period {period} ms deadline {deadline} us")
    return system(platform(MODELS / "engine-30.hms"), lines), shares


def cut_short(found: Figures, text: str, shares: dict[str, float]) -> float:
    """The energy of a table without overheads, sleeps or offsets if each job stops after its typical share."""
    idle = dict(re.findall(r"cluster (\w+) \{[^}]*?idle +([\d.]+) mW", text))
    power = {
        (cluster, float(megahertz) * 1e6): (float(milliwatts) - float(idle[cluster])) / 1000
        for cluster, body in re.findall(r"cluster (\w+) \{([^}]*)", text)
        for megahertz, milliwatts in re.findall(r"level +([\d.]+) MHz +([\d.]+) mW", body)
    }
    jobs: dict[tuple[str, int], list[tuple[float, float]]] = {}
    for piece in sorted(found.table["slices"], key=lambda each: int(each["start"])):
        seconds = (piece["end"] - piece["start"]) * found.table["tick_ns"] / 1e9
        own = seconds * piece["frequency_hz"], seconds * power[piece["cluster"], piece["frequency_hz"]]
        jobs.setdefault((piece["task"], piece["job"]), []).append(own)
    energy = found.energy
    for (task, _), pieces in jobs.items():
        left = shares[task] * sum(cycles for cycles, _ in pieces)
        for cycles, joules in pieces:
            energy -= joules * (1 - min(1, max(0, left / cycles)))
            left -= cycles
    return energy


def typical() -> None:
    header("Way to the floor, median", "Least", "Saving over the worst-case table, median", "Time in T")
    ways, savings, times = [], [], []
    for text, shares in map(independent, SEEDS):
        wcet = r"task (\w+) wcet (\d+) us"
        planned = measure(re.sub(wcet, lambda m: f"{m[0]} typical {100 * shares[m[1]]:.0f} %", text), runs=1)
        floor = measure(re.sub(wcet, lambda m: f"task {m[1]} wcet {shares[m[1]] * int(m[2]):.2f} us", text), runs=1)
        worst = cut_short(measure(text, runs=1), text, shares)
        ways.append((worst - planned.typical_energy) / (worst - floor.energy))
        savings.append(1 - planned.typical_energy / worst)
        times.append(planned.run.seconds / yardstick())
    row(f"{statistics.median(ways):.0%}", f"{min(ways):.0%}", f"{statistics.median(savings):.0%}", spread(times, ".1f"))


def examples() -> None:
    header("Example", "Time", "Time in T", "Memory")
    for name in ("drive", "flight", "wearable"):
        unit = statistics.median(yardstick() for _ in range(3))
        run = measure(next((ROOT / "examples").rglob(f"{name}.hms")).read_text(encoding="utf-8"), runs=1).run
        row(f"`{name}.hms`", f"{run.seconds:.1f} s", f"{run.seconds / unit:.1f}", f"{run.megabytes:.0f} MB")
