"""A constraint program for a system with rules, solved by OR-Tools' CP-SAT on two cores.

Each job is one interval on one core, at a level of its own. Jobs that overlap on a shared clock have the same level.
A cluster either keeps one level throughout, or each of its jobs allows for a switch. With preemption the program would
be many times as large.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, permutations

from ortools.sat.python import cp_model
from peer_model import Chain, System, Task

# The objective is in whole nanojoules.
PER_JOULE = 10**9


@dataclass
class Job:
    """Its window and times are in ticks. By cluster and core, or level, `on` and `at` say where it runs."""

    release: int
    due: int
    start: cp_model.LinearExpr
    end: cp_model.LinearExpr
    size: cp_model.IntVar
    on: dict[tuple[int, int], cp_model.IntVar]
    at: dict[tuple[int, int], cp_model.IntVar]


class Program:
    def __init__(self, system: System, steady: bool) -> None:
        """With `steady`, every cluster keeps one level, which is a far smaller search."""
        self.system = system
        self.model = cp_model.CpModel()
        periods = [self.ticks(task.period) for task in system.tasks if task.period]
        self.horizon = math.lcm(*periods) if periods else max(self.ticks(task.deadline) for task in system.tasks)
        # By cluster, the level that it keeps throughout, if any.
        self.levels = [[self.model.new_bool_var("") for _ in cluster.levels] for cluster in system.clusters]
        self.switching = [self.model.new_bool_var("") for _ in system.clusters]
        for levels, switching in zip(self.levels, self.switching):
            self.model.add_exactly_one([*levels, switching])
            self.model.add(switching <= int(not steady))
        self.exclusive: dict[object, list[cp_model.IntervalVar]] = defaultdict(list)
        self.costs: list[cp_model.IntVar] = []
        self.jobs = {task.name: self.add_jobs(task) for task in system.tasks}
        for index, cluster in enumerate(system.clusters):
            if cluster.shared and not steady:
                self.share_clock(index)
        for intervals in self.exclusive.values():
            self.model.add_no_overlap(intervals)
        for task in system.tasks:
            self.add_rules(task)
        for chain in system.chains:
            self.add_reaction(chain)
            self.add_age(chain)
        self.model.minimize(sum(self.costs))

    def ticks(self, time: Fraction) -> int:
        return math.floor(time / self.system.tick)

    def length(self, task: Task, index: int, level: int, switches: bool) -> int:
        fastest = max(each.performance * frequency for each in self.system.clusters for frequency, _ in each.levels)
        cluster = self.system.clusters[index]
        time: Fraction = task.wcet * fastest / (cluster.levels[level][0] * cluster.performance)
        return math.ceil((time + self.system.dispatch + switches * cluster.switch) / self.system.tick)

    def choose_core(self) -> dict[tuple[int, int], cp_model.IntVar]:
        clusters = enumerate(self.system.clusters)
        on = {(index, core): self.model.new_bool_var("") for index, each in clusters for core in range(each.cores)}
        self.model.add_exactly_one(on.values())
        return on

    def choose_level(
        self, task: Task, on: dict[tuple[int, int], cp_model.IntVar]
    ) -> tuple[dict[tuple[int, int], cp_model.IntVar], cp_model.IntVar]:
        """A level for one job, and its length there. Adds its energy to the objective."""
        model = self.model
        at = {}
        choices: list[tuple[cp_model.IntVar, int, int]] = []
        for index, cluster in enumerate(self.system.clusters):
            for level, (_, power) in enumerate(cluster.levels):
                at[index, level] = model.new_bool_var("")
                for switches, clock in ((False, self.levels[index][level]), (True, self.switching[index])):
                    length = self.length(task, index, level, switches)
                    energy = length * self.system.tick * (power - cluster.idle)
                    choices.append((model.new_bool_var(""), length, round(PER_JOULE * energy)))
                    model.add_implication(choices[-1][0], clock)
                model.add(at[index, level] == choices[-1][0] + choices[-2][0])
            here = sum(at[index, level] for level in range(len(cluster.levels)))
            model.add(here == sum(on[index, core] for core in range(cluster.cores)))
        _, lengths, costs = zip(*choices)
        size, cost = model.new_int_var(min(lengths), max(lengths), ""), model.new_int_var(min(costs), max(costs), "")
        model.add(size == sum(chosen * ticks for chosen, ticks, _ in choices))
        model.add(cost == sum(chosen * nanojoules for chosen, _, nanojoules in choices))
        self.costs.append(cost)
        return at, size

    def add_jobs(self, task: Task) -> list[Job]:
        pinned = self.choose_core() if task.pinned else None
        jobs = []
        for release in range(0, self.horizon, self.ticks(task.period) if task.period else self.horizon):
            on = pinned or self.choose_core()
            at, size = self.choose_level(task, on)
            due = release + self.ticks(task.deadline)
            start, end = self.model.new_int_var(release, due, ""), self.model.new_int_var(release, due, "")
            whole = self.model.new_interval_var(start, size, end, "")
            for resource in task.uses:
                self.exclusive[resource].append(whole)
            for core, chosen in on.items():
                self.exclusive[core].append(self.model.new_optional_interval_var(start, size, end, chosen, ""))
            jobs.append(Job(release, due, start, end, size, on, at))
        return jobs

    def share_clock(self, index: int) -> None:
        """One core's jobs below a level overlap none of another core's from that level up."""
        model, cluster = self.model, self.system.clusters[index]
        for level in range(1, len(cluster.levels)):
            sides: dict[tuple[int, bool], list[cp_model.IntervalVar]] = defaultdict(list)
            for job in (job for jobs in self.jobs.values() for job in jobs):
                for below, levels in ((True, range(level)), (False, range(level, len(cluster.levels)))):
                    for core in range(cluster.cores):
                        there = model.new_bool_var("")
                        model.add(there >= job.on[index, core] + sum(job.at[index, each] for each in levels) - 1)
                        interval = model.new_optional_interval_var(job.start, job.size, job.end, there, "")
                        sides[core, below].append(interval)
            for one, other in permutations(range(cluster.cores), 2):
                model.add_no_overlap(sides[one, True] + sides[other, False])

    def add_rules(self, task: Task) -> None:
        jobs = self.jobs[task.name]
        for awaited in (self.jobs[name] for name in task.after):
            for job in jobs:
                self.model.add(job.start >= awaited[job.release * len(awaited) // self.horizon].end)
        if task.jitter is not None:
            least = self.model.new_int_var(0, self.horizon, "")
            for job in jobs:
                self.model.add_linear_constraint(job.start - job.release - least, 0, self.ticks(task.jitter))

    def near(self, name: str, first: int, last: int) -> list[tuple[int, int]]:
        """The task's jobs that are released in the periods from one tick to another, each with its pass's start."""
        count = len(self.jobs[name])
        numbers = range(first * count // self.horizon, last * count // self.horizon + 1)
        return [(number % count, number // count * self.horizon) for number in numbers]

    def add_reaction(self, chain: Chain) -> None:
        """Each job gets a time by which its output has passed the chain, through any later job of the next task."""
        if chain.reaction is None:
            return
        model, bound = self.model, self.ticks(chain.reaction)
        passed = [job.end for job in self.jobs[chain.tasks[-1]]]
        for reader, writer in pairwise(reversed(chain.tasks)):
            earlier: list[cp_model.LinearExpr] = []
            for job in self.jobs[writer]:
                earlier.append(model.new_int_var(job.release, job.due + bound, ""))
                options = []
                for index, shift in self.near(reader, job.release, job.due + self.horizon // len(passed)):
                    options.append(model.new_bool_var(""))
                    model.add(self.jobs[reader][index].start + shift >= job.end).only_enforce_if(options[-1])
                    model.add(earlier[-1] >= passed[index] + shift).only_enforce_if(options[-1])
                model.add_exactly_one(options)
            passed = earlier
        for job, following in zip(self.jobs[chain.tasks[0]], [*passed[1:], passed[0] + self.horizon]):
            model.add(following - job.start <= bound)

    def add_age(self, chain: Chain) -> None:
        """Each job gets a time at which its input was sampled, through any earlier job of the task before."""
        if chain.age is None:
            return
        model, bound = self.model, self.ticks(chain.age)
        sampled = [job.start for job in self.jobs[chain.tasks[0]]]
        for writer, reader in pairwise(chain.tasks):
            later: list[cp_model.LinearExpr] = []
            for job in self.jobs[reader]:
                later.append(model.new_int_var(job.release - bound, job.due, ""))
                options = []
                for index, shift in self.near(writer, job.release - self.horizon // len(sampled), job.due):
                    options.append(model.new_bool_var(""))
                    model.add(self.jobs[writer][index].end + shift <= job.start).only_enforce_if(options[-1])
                    model.add(later[-1] <= sampled[index] + shift).only_enforce_if(options[-1])
                model.add_exactly_one(options)
            sampled = later
        for job, origin in zip(self.jobs[chain.tasks[-1]], sampled):
            model.add(job.end - origin <= bound)

    def solve(self, seconds: float) -> dict[str, object] | None:
        """The best table that is found in the time, in the form of a schedule file."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = 2
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        system = self.system
        energy = self.horizon * sum((cluster.cores * cluster.idle for cluster in system.clusters), Fraction(0))
        slices = []
        for name, jobs in self.jobs.items():
            for number, job in enumerate(jobs):
                index, core = next(place for place, chosen in job.on.items() if solver.value(chosen))
                cluster = system.clusters[index]
                frequency, power = cluster.levels[
                    next(level for (_, level), chosen in job.at.items() if solver.value(chosen))
                ]
                start, end = solver.value(job.start), solver.value(job.end)
                energy += (end - start) * (power - cluster.idle)
                place = {"cluster": cluster.name, "core": core, "start": start, "end": end}
                slices.append({**place, "task": name, "job": number, "frequency_hz": int(frequency)})
        return {
            "format": "hms-schedule/1",
            "system": system.name,
            "method": "cp-sat",
            "tick_ns": int(system.tick * 10**9),
            "horizon_ticks": self.horizon,
            "energy_j": float(energy * system.tick),
            "lower_bound_j": 0,
            "slices": slices,
        }
