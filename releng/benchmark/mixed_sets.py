"""Systems with every rule at once. A table is made up first, and the rules are read off it, so each system has one."""

from __future__ import annotations

import bisect
import random
from dataclasses import dataclass, field

TICK_US = 10
HORIZON = 10_000
PERIODS = [500, 500, 1000, 1000, 2000, 2000, 2500, 5000, 5000, 10_000]
DISPATCH_US = 5
RESOURCE = "bus"


@dataclass
class Core:
    """Its speed is that of the one level at which the made-up table runs."""

    cluster: str
    number: int
    speed: float
    busy: bytearray = field(default_factory=lambda: bytearray(HORIZON))


@dataclass
class Planted:
    """A task's place in the made-up table, in ticks. Each job has its ticks in rising order."""

    name: str
    period: int
    offset: int
    jobs: list[list[int]]

    def start(self, job: int) -> int:
        return self.jobs[job % len(self.jobs)][0] + job // len(self.jobs) * HORIZON

    def end(self, job: int) -> int:
        return self.jobs[job % len(self.jobs)][-1] + 1 + job // len(self.jobs) * HORIZON

    def spans(self) -> set[int]:
        return {tick % HORIZON for job in self.jobs for tick in range(job[0], job[-1] + 1)}

    def follows(self, other: Planted) -> bool:
        releases = (self.offset + job * self.period for job in range(len(self.jobs)))
        awaited = ((release - other.offset) // other.period for release in releases)
        return all(other.end(earlier) <= self.start(job) for job, earlier in enumerate(awaited))


def cluster(draw: random.Random, name: str, performance: float) -> tuple[str, list[Core]]:
    cores, idle = draw.randint(1, 3), draw.choice([0, 10, 40])
    frequencies = sorted([*draw.sample([250, 400, 500, 650, 750, 900], draw.randint(2, 4)), 1000])
    lines = [f"cores {cores}", f"idle {idle} mW", f"performance {performance}", f"switch {draw.choice([0, 10, 20])} us"]
    lines += [
        f"level {each} MHz {idle + 20 + round(1000 * performance * (each / 1000) ** 2.6)} mW" for each in frequencies
    ]
    lines += ["clock shared"] * (draw.random() < 0.4)
    lines += ["core sleep nap 0 mW entry 200 us exit 200 us residency 600 us"] * (idle > 0 and draw.random() < 0.6)
    lines += ["base 60 mW cluster sleep down 5 mW exit 300 us residency 900 us"] * (draw.random() < 0.3)
    speed = performance * draw.choice(frequencies[1:]) / 1000
    text = "".join(f"        {line}\n" for line in lines)
    return f"    cluster {name} {{\n{text}    }}\n", [Core(name, number, speed) for number in range(cores)]


def plant(name: str, core: Core, period: int, offset: int, length: int) -> Planted | None:
    """Each job takes the first free ticks of its period."""
    jobs = []
    for release in range(offset, offset + HORIZON, period):
        jobs.append([tick for tick in range(release, release + period) if not core.busy[tick % HORIZON]][:length])
        if len(jobs[-1]) < length:
            return None
    for tick in (tick for job in jobs for tick in job):
        core.busy[tick % HORIZON] = 1
    return Planted(name, period, offset, jobs)


def pieces(job: list[int]) -> int:
    return 1 + sum(later != tick + 1 or later == HORIZON for tick, later in zip(job, job[1:]))


def rules(draw: random.Random, task: Planted, core: Core, earlier: list[Planted], held: set[int]) -> list[str]:
    """Some of the rules that the task keeps."""
    delays = [task.start(job) - job * task.period for job in range(len(task.jobs))]
    response = max(task.end(job) - task.offset - job * task.period for job in range(len(task.jobs)))
    awaited = [other.name for other in earlier if other.period <= task.period and task.follows(other)]
    found = [f"deadline {TICK_US * draw.randint(response, task.period)} us"] * (draw.random() < 0.45)
    found += draw.choice([[], [], [], ["pinned"], ["pinned"], [f"only on {core.cluster} core {core.number}"]])
    found += ["nonpreemptive"] * (draw.random() < 0.3 and all(pieces(job) == 1 for job in task.jobs))
    found += [f"start jitter {TICK_US * (max(delays) - min(delays) + draw.randint(0, 20))} us"] * (draw.random() < 0.2)
    found += [f"after {draw.choice(awaited)}"] if awaited and draw.random() < 0.35 else []
    if draw.random() < 0.3 and not held & task.spans():
        held |= task.spans()
        found.append(f"uses {RESOURCE}")
    return found


def reaction(chain: list[Planted]) -> int:
    longest = 0
    for job in range(len(chain[0].jobs)):
        time = chain[0].end(job + 1)
        for task in chain[1:]:
            numbers = range(-2 * len(task.jobs), 12 * len(task.jobs))
            time = task.end(numbers[bisect.bisect_left(numbers, time, key=task.start)])
        longest = max(longest, time - chain[0].start(job))
    return longest


def mixed(seed: int) -> str:
    """Ten to forty tasks on two made-up clusters."""
    draw = random.Random(seed)
    clusters = [cluster(draw, "c0", 1), cluster(draw, "c1", draw.choice([0.5, 0.75]))]
    cores = [core for _, own in clusters for core in own]
    count, load = draw.choice([10, 14, 20, 28, 40]), draw.choice([0.45, 0.6, 0.75])
    tasks: list[Planted] = []
    lines = [f"tick {TICK_US} us", f"dispatch {DISPATCH_US} us", "migration 10 us", f"resource {RESOURCE}"]
    held: set[int] = set()
    for period in sorted(draw.choices(PERIODS, k=count)):
        core = min(draw.sample(cores, 2), key=lambda each: sum(each.busy))
        length = max(5, round(period * min(0.6, draw.uniform(0.1, 1.9) * load * len(cores) / count)))
        task = plant(f"t{len(tasks)}", core, period, draw.choice([0, draw.randrange(period)]), length)
        if task:
            wcet = int(core.speed * (TICK_US * length - DISPATCH_US * max(map(pieces, task.jobs))))
            head = f"task {task.name} wcet {wcet} us period {TICK_US * period} us offset {TICK_US * task.offset} us"
            lines.append(" ".join([head, *rules(draw, task, core, tasks, held)]))
            tasks.append(task)
    for number in range(draw.randint(0, 2)):
        chain = draw.sample(tasks, draw.randint(2, 3))
        bound = round(TICK_US * reaction(chain) * draw.uniform(1, 1.15))
        lines.append(f"chain k{number} {' -> '.join(task.name for task in chain)} reaction {bound} us")
    board = "".join(text for text, _ in clusters)
    body = "".join(f"    {line}\n" for line in lines)
    return f"platform MadeUp {{\n{board}}}\n\nsystem Generated on MadeUp {{\n{body}}}\n"
