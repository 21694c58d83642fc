"""What is asked of a beam: its loads, cases, combinations, checks and method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from calcreport.beam.model import (
    Action,
    Beam,
    Couple,
    Distributed,
    Owner,
    Point,
    Settlement,
    cut_at_nodes,
    positions,
)
from calcreport.beam.piecewise import Array

LimitState = Literal["ultimate", "equilibrium", "service", "frequent", "quasi-permanent"]
CheckKind = Literal["deflection", "moment", "shear", "bending_stress", "uplift"]
ActionKind = Literal["permanent", "imposed", "roof", "snow", "wind", "rain", "temperature"]
# "moments first" is `auto` with support moments preferred however few the redundants are.
PrimaryChoice = Literal["auto", "moments first", "reactions", "moments"]


class Choice(NamedTuple):
    """A part of another beam's loads. The reactions that it causes take one factor, wherever they stand."""

    number: int
    name: str  # such as "b1.toml, span 2"


@dataclass(frozen=True)
class Load:
    """One load as the engineer gave it, and the actions it comes to."""

    number: int
    kind: str
    case: str
    label: str
    values: Mapping[str, float]  # q, P, width, from, … as typed
    spans: tuple[int, ...]  # empty where positions count from the beam's left end
    actions: tuple[Action, ...]
    choice: Choice | None = None  # of another beam's reaction, which is not patterned with this beam's spans


@dataclass(frozen=True)
class Case:
    name: str
    title: str = ""
    pattern: bool = False
    action: ActionKind | None = None


class Products(NamedTuple):
    """The numbers whose products are a case's low and high factor: 1.5 × 0.7 is `(1.5, 0.7)`."""

    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True)
class Combination:
    name: str
    factors: Mapping[str, tuple[float, float]]  # case to (low, high)
    title: str = ""
    ref: str = ""
    limit_state: LimitState | None = None
    generated: bool = False  # by a loading code, not typed in the file
    products: Mapping[str, Products] = field(default_factory=dict)  # how a code's factors are made up
    covered_by: str = ""  # a combination that holds every arrangement of this one, which so never governs

    def splits(self, case: Case) -> bool:
        """Whether a case that is not patterned takes its low or high factor span by span all the same.

        In overturning, the same weight holds down on one side of a support and tips on the other.
        """
        low, high = self.factors.get(case.name, (0, 0))
        is_weight = case.action in (None, "permanent") and not case.pattern
        return self.limit_state == "equilibrium" and is_weight and low != high


@dataclass(frozen=True)
class Check:
    kind: CheckKind
    name: str
    combinations: tuple[str, ...]
    spans: tuple[int, ...]
    limits: Mapping[str, float] = field(
        default_factory=dict
    )  # as typed, by the file's key; "L/250" is a ratio
    relative_to: Literal["supports", "ground"] = "supports"
    ref: str = ""

    @property
    def from_supports(self) -> bool:
        """Whether it limits a deflection measured from the chord, or from an overhang's root."""
        return self.kind == "deflection" and self.relative_to == "supports"


@dataclass(frozen=True)
class Part:
    """Actions that take one factor together: a whole case, or one choice of a patterned case."""

    case: str
    kind: Literal["whole", "span", "node", "settlement", "linked"]
    index: int
    actions: tuple[Action, ...]
    extra: bool = False  # a piece of a case that is also there whole; only equilibrium combinations use it
    name: str = ""  # of a linked part, whose `index` is the number of its Choice

    @cached_property
    def places(self) -> set[float]:
        return positions(self.actions)


@dataclass(frozen=True)
class Job:
    beam: Beam
    loads: tuple[Load, ...]
    cases: tuple[Case, ...]
    combinations: tuple[Combination, ...] = ()
    checks: tuple[Check, ...] = ()
    method: str = "force"
    primary: PrimaryChoice = "auto"
    spot_checks: tuple[str, ...] = ()
    stations: tuple[float, ...] = ()

    @cached_property
    def actions(self) -> dict[str, tuple[Action, ...]]:
        """By case."""
        by_case: dict[str, list[Action]] = {case.name: [] for case in self.cases}
        for load in self.loads:
            by_case[load.case] += load.actions
        return {name: tuple(actions) for name, actions in by_case.items()}

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The columns of the analysis."""
        parts: list[Part] = []
        for case in self.cases:
            if case.pattern:
                parts += self._span_by_span(case)
                continue
            parts.append(Part(case.name, "whole", 0, self.actions[case.name]))
            if any(combination.splits(case) for combination in self.combinations):
                pieces = self._span_by_span(case)
                if len(pieces) > 1:
                    parts += [replace(piece, extra=True) for piece in pieces]
        return tuple(parts)

    @cached_property
    def groups(self) -> Array:
        """The first of each run of parts to which every combination gives one pair of factors."""
        runs = [(part.case, part.extra) for part in self.parts]
        return np.array([i for i, run in enumerate(runs) if i == 0 or run != runs[i - 1]])

    @cached_property
    def case_weights(self) -> Array:
        """`[case, part]`: sums the parts into their cases."""
        return np.array(
            [[part.case == case.name and not part.extra for part in self.parts] for case in self.cases],
            dtype=float,
        )

    def split_cases(self, combination: Combination) -> list[str]:
        """The cases without a pattern whose factor the combination chooses span by span."""
        in_pieces = {part.case for part in self.parts if part.extra}
        return [case.name for case in self.cases if case.name in in_pieces and combination.splits(case)]

    def part_factors(self, combination: Combination) -> Array:
        """`[2, part]`: the low and the high factor on each part."""
        split, pairs = self.split_cases(combination), []
        for part in self.parts:
            is_used = part.extra == (part.case in split)  # the pieces or the whole, never both
            pairs.append(combination.factors.get(part.case, (0, 0)) if is_used else (0, 0))
        return np.array(pairs, dtype=float).T

    def _span_by_span(self, case: Case) -> list[Part]:
        pieces: dict[Owner, list[Action]] = {}
        linked: dict[Choice, list[Action]] = {}
        for load in self.loads:
            if load.case != case.name:
                continue
            if load.choice:
                linked.setdefault(load.choice, []).extend(load.actions)
                continue
            for action in load.actions:
                for owner, piece in cut_at_nodes(self.beam, action):
                    pieces.setdefault(owner, []).append(piece)
        parts = [Part(case.name, owner.kind, owner.number, tuple(pieces[owner])) for owner in sorted(pieces)]
        for choice, actions in linked.items():
            parts.append(Part(case.name, "linked", choice.number, tuple(actions), name=choice.name))
        return parts

    @cached_property
    def causes(self) -> Array:
        """`[part, 3]`: the largest force, settlement and curvature among each part's actions."""
        longest = max(self.beam.lengths)
        return np.array([_largest_causes(part.actions, longest) for part in self.parts])


def _largest_causes(actions: Sequence[Action], longest_span: float) -> tuple[float, float, float]:
    force = settlement = curvature = 0.0
    for action in actions:
        if isinstance(action, Distributed):
            length = min(action.end - action.start, longest_span)
            force = max(force, max(abs(action.q1), abs(action.q2)) * length)
        elif isinstance(action, Point):
            force = max(force, abs(action.P))
        elif isinstance(action, Couple):
            force = max(force, abs(action.M) / longest_span)
        elif isinstance(action, Settlement):
            settlement = max(settlement, abs(action.value))
        else:
            curvature = max(curvature, abs(action.value))
    return force, settlement, curvature
