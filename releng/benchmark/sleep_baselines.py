"""Two simple ways to use sleep states, against which planning with them is measured."""

from __future__ import annotations

import re
from dataclasses import dataclass

from peer_model import quantity
from runs import measure

Span = tuple[float, float]
CLUSTER = r"cluster (\w+) \{([^}]*)"


@dataclass
class State:
    saved_power: float
    shortest: float
    residency: float

    def saving(self, length: float, horizon: float) -> float:
        if length == horizon:
            return self.saved_power * length
        return self.saved_power * (length - self.residency) if length >= self.shortest else 0


def number(keyword: str, text: str) -> float:
    return float(quantity(keyword, text) or 0)


def states(cluster: str, kind: str, awake: float) -> list[State]:
    found = []
    for line in re.findall(rf"{kind} sleep \w+(.*)", cluster):
        shortest = number("entry", line) + number("exit", line)
        found.append(State(awake - number("power", f"power{line}"), shortest, number("residency", line) or shortest))
    return found


def gaps(busy: list[Span], horizon: float) -> list[Span]:
    """Round the table's end too, so a span may end after the horizon."""
    if not busy:
        return [(0, horizon)]
    spans = sorted((start % horizon, start % horizon + end - start) for start, end in busy)
    found, reached = [], max(end for _, end in spans) - horizon
    for start, end in spans:
        if start > reached:
            found.append((reached, start))
        reached = max(reached, end)
    return found


def saving(cluster: str, busy: list[list[Span]], horizon: float) -> float:
    """Each core sleeps in every gap where that pays, and so does the cluster while all of them sleep."""

    def best(choices: list[State], gap: Span) -> float:
        return max([0, *(state.saving(gap[1] - gap[0], horizon) for state in choices)])

    of_core = states(cluster, "core", number("idle", cluster))
    idle = [gap for core in busy for gap in gaps(core, horizon)]
    awake = [span for core in busy for span in core] + [gap for gap in idle if of_core and best(of_core, gap) == 0]
    of_cluster = states(cluster, "cluster", number("base", cluster))
    return sum(best(of_core, gap) for gap in idle) + sum(best(of_cluster, gap) for gap in gaps(awake, horizon))


def gaps_filled(text: str, *options: str) -> float:
    """The energy of the table for a chip that never sleeps, with sleeps put in its gaps afterwards."""
    model = re.sub("//.*", "", text)
    found = measure(re.sub(r"(core|cluster) sleep .*", "", model), *options, runs=1)
    tick, energy = found.table["tick_ns"] / 1e9, found.energy
    for name, cluster in re.findall(CLUSTER, model):
        busy: list[list[Span]] = [[] for _ in range(int(re.findall(r"cores +(\d+)", cluster)[0]))]
        for piece in found.table["slices"]:
            if piece["cluster"] == name:
                busy[piece["core"]].append((piece["start"] * tick, piece["end"] * tick))
        energy -= saving(cluster, busy, found.table["horizon_ticks"] * tick)
    return energy


def full_speed(text: str, *options: str) -> float:
    """The energy of the best table that is found, with its sleeps, when each cluster has only its last level."""
    return measure(re.sub(r"level .*\n(?= *level )", "", text), *options, runs=1).energy
