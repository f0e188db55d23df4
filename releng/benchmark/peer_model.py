"""Reads the part of the language that the CP-SAT peer can schedule, with one task or chain to a line."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction

UNITS = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "W": 1, "mW": 1e-3}
QUANTITY = r"([\d.]+) *(\w+)"
NOT_READ = r"\b(range|sleep|base|sporadic|cycles|takes|draws|only|core|offset|arrival)\b"


@dataclass
class Cluster:
    name: str
    cores: int
    idle: Fraction
    performance: Fraction
    shared: bool
    switch: Fraction
    levels: list[tuple[Fraction, Fraction]]


@dataclass
class Task:
    """A single job has no period."""

    name: str
    wcet: Fraction
    period: Fraction | None
    deadline: Fraction
    pinned: bool
    jitter: Fraction | None
    after: list[str]
    uses: list[str]


@dataclass
class Chain:
    tasks: list[str]
    reaction: Fraction | None
    age: Fraction | None


@dataclass
class System:
    name: str
    clusters: list[Cluster]
    tick: Fraction
    dispatch: Fraction
    tasks: list[Task]
    chains: list[Chain]


def exact(number: str, unit: str) -> Fraction:
    return Fraction(number) * Fraction(str(UNITS[unit]))


def quantity(keyword: str, text: str) -> Fraction | None:
    found = re.search(rf"\b{keyword} +{QUANTITY}", text)
    return exact(found[1], found[2]) if found else None


def cluster(name: str, text: str) -> Cluster:
    levels = [(exact(*row[:2]), exact(*row[2:])) for row in re.findall(f"level +{QUANTITY} +{QUANTITY}", text)]
    performance = Fraction((re.findall(r"performance +([\d.]+)", text) or ["1"])[0])
    cores = int(re.findall(r"cores +(\d+)", text)[0])
    idle, switch = (quantity(keyword, text) or Fraction(0) for keyword in ("idle", "switch"))
    return Cluster(name, cores, idle, performance, "clock shared" in text, switch, levels)


def task(name: str, line: str, all_pinned: bool) -> Task:
    rate = quantity("rate", line)
    period = 1 / rate if rate else quantity("period", line)
    wcet, deadline = quantity("wcet", line), quantity("deadline", line) or period
    if not wcet or not deadline or (period and deadline > period):
        raise SystemExit(f"The peer cannot schedule the task {name}.")
    after, uses = re.findall(r"after +(\w+)", line), re.findall(r"uses +(\w+)", line)
    return Task(name, wcet, period, deadline, all_pinned or "pinned" in line, quantity("jitter", line), after, uses)


def read(source: str, name: str) -> System:
    """The named system, on the file's one platform."""
    text = re.sub("//.*", "", source)
    if refused := re.search(NOT_READ, text):
        raise SystemExit(f"The peer does not read '{refused[0]}'.")
    body = re.findall(rf"system {name} on \w+ \{{([^}}]*)", text)[0]
    return System(
        name,
        [cluster(*found) for found in re.findall(r"cluster (\w+) \{([^}]*)", text)],
        quantity("tick", body) or Fraction(1, 10**9),
        quantity("dispatch", body) or Fraction(0),
        [task(each, line, "all pinned" in body) for each, line in re.findall(r"(?:task|job) +(\w+)(.*)", body)],
        [
            Chain(path.split(" -> "), quantity("reaction", bounds), quantity("age", bounds))
            for path, bounds in re.findall(r"chain +\w+ +(\w+(?: -> \w+)+)(.*)", body)
        ],
    )
