"""Tests every analysis: equilibrium, compatibility, and agreement with the direct stiffness method."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from calcreport.beam.analysis import Analysis
from calcreport.beam.checks import CheckResult, bay_of
from calcreport.beam.methods.primary import Restraint
from calcreport.beam.model import SIDES, Action, Beam, Couple, Distributed, Effect, Point, Settlement, Side
from calcreport.beam.outcome import EFFECTS, Outcome, Peak
from calcreport.beam.piecewise import Array
from calcreport.beam.response import FIELDS, SUPPORT_EFFECTS
from calcreport.beam.verification.stiffness import StiffnessModel, StiffnessSolution

TOLERANCE = 1e-7  # of the largest value of the same kind
# Envelopes × segments. Beyond it, only the worst envelope of each effect is solved afresh.
MOST_RESOLVED = 5000
_MOST_KEPT = 16  # stiffness solutions, in case their arrangement governs again


@dataclass(frozen=True)
class Residual:
    test: Literal["equilibrium", "compatibility", "stiffness"]
    subject: str  # what is measured
    effect: Effect  # its kind, which gives its unit
    loading: str
    value: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return abs(self.value) <= self.tolerance

    @property
    def share(self) -> float:
        """The residual as a fraction of its tolerance."""
        if math.isnan(self.value) or not self.tolerance:
            return 0.0 if self.passed else math.inf
        return abs(self.value) / self.tolerance


@dataclass(frozen=True)
class Verification:
    residuals: tuple[Residual, ...]  # for each subject, the loading that comes closest to its tolerance

    @property
    def passed(self) -> bool:
        return all(residual.passed for residual in self.residuals)


def verify(analysis: Analysis, checks: Sequence[CheckResult]) -> Verification:
    """Tests every case, and the arrangement that governs each envelope and each check."""
    found: list[Residual] = []
    other = _Other(analysis)
    for case in analysis.cases.values():
        found += _equilibrium(analysis, case)
        found += _compatibility(analysis, case)
        found += other.against(case, case.high)
        pieces = np.array([part.extra and part.case == case.name for part in analysis.job.parts], dtype=float)
        if pieces.any():  # its pieces for equilibrium must add up to the same
            found += other.against(case, pieces)
    found += _arrangements(analysis, other, _governing(analysis, checks))
    worst: dict[tuple[str, str], Residual] = {}
    for residual in found:
        key = residual.test, residual.subject
        if key not in worst or residual.share > worst[key].share:
            worst[key] = residual
    return Verification(tuple(worst.values()))


def resultant(action: Action) -> tuple[float, float]:
    """An action's downward force, and its clockwise moment about the beam's left end."""
    if isinstance(action, Distributed):
        a, b, q1, q2 = action.start, action.end, action.q1, action.q2
        return (q1 + q2) * (b - a) / 2, (b - a) * (q1 * (2 * a + b) + q2 * (a + 2 * b)) / 6
    if isinstance(action, Point):
        return action.P, action.P * action.x
    if isinstance(action, Couple):
        return 0.0, -action.M
    return 0.0, 0.0


def _equilibrium(analysis: Analysis, case: Outcome) -> Iterator[Residual]:
    beam = analysis.job.beam
    R, C = (case.high @ analysis.response.supports[effect] for effect in SUPPORT_EFFECTS)
    force, moment = np.array([resultant(action) for action in analysis.job.actions[case.name]]).sum(axis=0)
    tolerance = TOLERANCE * case.scales["reaction"]
    yield Residual("equilibrium", "vertical forces", "reaction", case.name, float(R.sum() - force), tolerance)
    turning = float(R @ beam.nodes + C.sum() - moment)
    yield Residual("equilibrium", "moments about A", "moment", case.name, turning, tolerance * beam.length)


def _compatibility(analysis: Analysis, case: Outcome) -> Iterator[Residual]:
    """The gap that the final deflected shape leaves at each released restraint."""
    beam = analysis.job.beam

    def at_nodes(effect: Effect, side: Side = "right") -> Array:
        return np.asarray(case.high @ analysis.response.at_nodes(effect, side))

    w, left, right = at_nodes("deflection"), at_nodes("rotation", "left"), at_nodes("rotation")
    w += at_nodes("reaction") * [support.flexibility for support in beam.supports]
    held = -at_nodes("reaction_couple") * [support.rotational_flexibility for support in beam.supports]
    for action in analysis.job.actions[case.name]:
        if isinstance(action, Settlement):
            w[action.node] += action.value

    def gap(restraint: Restraint) -> float:
        node = restraint.node
        if restraint.kind == "R":
            return float(w[node])
        if not beam.supports[node].holds_rotation:
            return float(left[node] - right[node])
        beside = left if restraint.side == "l" else right
        return float(beside[node] - held[node])

    for restraint in analysis.working.redundants:
        effect: Effect = "deflection" if restraint.kind == "R" else "rotation"
        tolerance = TOLERANCE * case.scales[effect]
        yield Residual("compatibility", restraint.name, effect, case.name, gap(restraint), tolerance)


class _Other:
    """The beam by the stiffness method."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, job = analysis, analysis.job
        self._model = StiffnessModel(job.beam)
        places = sorted({*job.beam.nodes, *job.beam.hinges, *job.stations})
        self._places = [(x, side) for side in SIDES for x in places]
        self._ours = {
            effect: np.hstack([analysis.response.fields[effect].at(places, side) for side in SIDES])
            for effect in FIELDS
        }
        self._arranged: dict[bytes, StiffnessSolution] = {}

    def arranged(self, factors: Array) -> StiffnessSolution:
        """With these factors on the parts of the loads."""
        key = factors.tobytes()
        if key not in self._arranged:
            if len(self._arranged) > _MOST_KEPT:
                self._arranged.clear()
            pairs = zip(factors.tolist(), self._analysis.job.parts)
            factored = [(factor, action) for factor, part in pairs if factor for action in part.actions]
            self._arranged[key] = self._model.solve(factored)
        return self._arranged[key]

    def against(self, case: Outcome, weights: Array) -> Iterator[Residual]:
        """Every effect on both sides of each node, hinge and station, and every span's extremes.

        `weights` sum the parts that are to make up the case.
        """
        job, response = self._analysis.job, self._analysis.response
        other = self._model.solve([(1.0, action) for action in job.actions[case.name]])
        differences = {}
        for effect in SUPPORT_EFFECTS:
            theirs = [other.held(effect, node) for node in range(len(job.beam.nodes))]
            differences[effect] = (weights @ response.supports[effect] - theirs).tolist()
        for effect in FIELDS:
            theirs = [other.at(effect, x, side) for x, side in self._places]
            differences[effect] = (weights @ self._ours[effect] - theirs).tolist()
        for effect in EFFECTS:
            for peak in case.peaks(effect, 1) + case.peaks(effect, -1):
                differences[effect].append(peak.value - other.at(effect, peak.x, peak.side))
        for effect, values in differences.items():
            if effect != "reaction_couple" or any(support.holds_rotation for support in job.beam.supports):
                largest, tolerance = float(np.abs(values).max()), TOLERANCE * case.scales[effect]
                yield Residual("stiffness", effect.replace("_", " "), effect, case.name, largest, tolerance)


class _Governing(NamedTuple):
    outcome: Outcome
    peak: Peak
    effects: Array  # each part's unfactored share of the peak
    from_supports: bool = False


def _governing(analysis: Analysis, checks: Sequence[CheckResult]) -> Iterator[_Governing]:
    envelopes = [*analysis.combinations.values(), *analysis.patterned.values()]
    effects: tuple[Effect, ...] = (*EFFECTS, "reaction")
    for effect, sense in product(effects, (1, -1)):
        found = [(outcome, outcome.peak(effect, sense)) for outcome in envelopes]
        if len(envelopes) * len(analysis.members.h) > MOST_RESOLVED:
            found = [max(found, key=lambda pair: pair[1].size)]
        for outcome, peak in found:
            yield _Governing(outcome, peak, outcome.response.at(effect, peak.x, peak.side)[:, 0])
    for governing in checks:
        for result in governing.by_sense or (governing,):
            yield _Governing(result.outcome, result.peak, result.effects, result.check.from_supports)


def _chord(beam: Beam, other: StiffnessSolution, peak: Peak) -> float:
    """The level of the line between the supports, or of an overhang's root."""
    bay = bay_of(beam, peak.index)
    if bay.root is not None:
        return other.at("deflection", beam.nodes[bay.root], "right")
    ends = [beam.nodes[bay.start], beam.nodes[bay.end]]
    return float(np.interp(peak.x, ends, [other.at("deflection", x, "right") for x in ends]))


def _arrangements(analysis: Analysis, other: _Other, governing: Iterable[_Governing]) -> Iterator[Residual]:
    """Each governing value, against its own arrangement of factored loads solved afresh."""
    for outcome, peak, effects, from_supports in governing:
        solved = other.arranged(outcome.arrangement(effects, peak.sense))
        if peak.effect == "reaction":
            theirs = solved.held("reaction", peak.index)
        else:
            theirs = solved.at(peak.effect, peak.x, peak.side)
        if from_supports:
            theirs -= _chord(analysis.job.beam, solved, peak)
        difference, tolerance = abs(peak.value - theirs), TOLERANCE * outcome.scales[peak.effect]
        yield Residual(
            "stiffness", f"governing {peak.effect}", peak.effect, outcome.name, difference, tolerance
        )
