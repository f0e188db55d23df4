"""A constraint program for a system with rules, solved by OR-Tools' CP-SAT on two cores.

Each job is one interval on one core, and each cluster keeps one level. That is how such a model is usually written, and
it leaves no switch or migration to pay for. With preemption or changing levels it would be many times as large.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ortools.sat.python import cp_model
from peer_model import Chain, System, Task

# The objective is in whole nanojoules.
PER_JOULE = 10**9


@dataclass
class Job:
    """Its window and times are in ticks. For each core, `on` says whether it runs there."""

    release: int
    due: int
    start: cp_model.LinearExpr
    end: cp_model.LinearExpr
    on: dict[tuple[int, int], cp_model.IntVar]


class Program:
    def __init__(self, system: System) -> None:
        self.system = system
        self.model = cp_model.CpModel()
        periods = [self.ticks(task.period) for task in system.tasks if task.period]
        self.horizon = math.lcm(*periods) if periods else max(self.ticks(task.deadline) for task in system.tasks)
        self.levels = [[self.model.new_bool_var("") for _ in cluster.levels] for cluster in system.clusters]
        for levels in self.levels:
            self.model.add_exactly_one(levels)
        self.exclusive: dict[object, list[cp_model.IntervalVar]] = defaultdict(list)
        self.costs: list[cp_model.IntVar] = []
        self.jobs = {task.name: self.add_jobs(task) for task in system.tasks}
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

    def lengths(self, task: Task, index: int) -> list[int]:
        """By level of the cluster."""
        fastest = max(each.performance * frequency for each in self.system.clusters for frequency, _ in each.levels)
        cluster = self.system.clusters[index]
        times = (task.wcet * fastest / (frequency * cluster.performance) for frequency, _ in cluster.levels)
        return [math.ceil((time + self.system.dispatch) / self.system.tick) for time in times]

    def choose_core(self, task: Task, jobs: int) -> tuple[dict[tuple[int, int], cp_model.IntVar], cp_model.IntVar]:
        """A core for so many of the task's jobs, and their length there. Adds their energy to the objective."""
        model, clusters = self.model, self.system.clusters
        on = {
            (index, core): model.new_bool_var("") for index, each in enumerate(clusters) for core in range(each.cores)
        }
        model.add_exactly_one(on.values())
        choices: list[tuple[cp_model.IntVar, int, int]] = []
        for index, cluster in enumerate(clusters):
            here = []
            for level, length, (_, power) in zip(self.levels[index], self.lengths(task, index), cluster.levels):
                here.append(model.new_bool_var(""))
                model.add_implication(here[-1], level)
                energy = jobs * length * self.system.tick * (power - cluster.idle)
                choices.append((here[-1], length, round(PER_JOULE * energy)))
            model.add(sum(here) == sum(on[index, core] for core in range(cluster.cores)))
        _, lengths, costs = zip(*choices)
        size, cost = model.new_int_var(min(lengths), max(lengths), ""), model.new_int_var(min(costs), max(costs), "")
        model.add(size == sum(chosen * ticks for chosen, ticks, _ in choices))
        model.add(cost == sum(chosen * nanojoules for chosen, _, nanojoules in choices))
        self.costs.append(cost)
        return on, size

    def add_jobs(self, task: Task) -> list[Job]:
        releases = range(0, self.horizon, self.ticks(task.period) if task.period else self.horizon)
        shared = self.choose_core(task, len(releases)) if task.pinned else None
        jobs = []
        for release in releases:
            on, size = shared or self.choose_core(task, 1)
            due = release + self.ticks(task.deadline)
            start, end = self.model.new_int_var(release, due, ""), self.model.new_int_var(release, due, "")
            whole = self.model.new_interval_var(start, size, end, "")
            for resource in task.uses:
                self.exclusive[resource].append(whole)
            for core, chosen in on.items():
                self.exclusive[core].append(self.model.new_optional_interval_var(start, size, end, chosen, ""))
            jobs.append(Job(release, due, start, end, on))
        return jobs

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
                frequency, power = cluster.levels[[solver.value(each) for each in self.levels[index]].index(1)]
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
