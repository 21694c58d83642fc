"""Design checks: the place and the combination that govern each one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcreport.beam.analysis import Analysis
from calcreport.beam.envelope import Extremes, Sweep
from calcreport.beam.job import Check
from calcreport.beam.model import Bay, Beam
from calcreport.beam.outcome import Outcome, Peak, span_peaks
from calcreport.beam.piecewise import Array, Piecewise

EQUAL = 1e-12  # a demand within round-off of its limit has reached it, not passed it


@dataclass(frozen=True)
class CheckResult:
    check: Check
    outcome: Outcome
    peak: Peak
    effects: Array  # each part's unfactored share of the peak
    demand: float
    limit: float

    @property
    def utilisation(self) -> float | None:
        return self.demand / self.limit if self.limit else None

    @property
    def passed(self) -> bool:
        return self.demand <= self.limit * (1 + EQUAL)


def bay_of(beam: Beam, span: int) -> Bay:
    return next(bay for bay in beam.bays if bay.start <= span < bay.end)


class Checker:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._beam = analysis.job.beam

    @cached_property
    def _relative(self) -> Sweep:
        """Deflection from the chord between the supports, or from an overhang's root."""
        field = self._analysis.response.fields["deflection"]
        grid, nodes, c = field.grid, self._beam.nodes, field.c.copy()
        level = field.at(nodes)
        for bay in self._beam.bays:
            first, last = np.searchsorted(grid, [nodes[bay.start], nodes[bay.end]])
            a, b = (bay.start, bay.end) if bay.root is None else (bay.root, bay.root)
            slope = (level[:, [b]] - level[:, [a]]) / (nodes[bay.end] - nodes[bay.start])
            c[:, first:last, 0] -= level[:, [a]] + slope * (grid[first:last] - nodes[a])
            c[:, first:last, 1] -= slope * np.diff(grid[first : last + 1])
        return Sweep(Piecewise(grid, c), self._analysis.case_weights.argmax(axis=1))

    def run(self, check: Check) -> CheckResult:
        outcomes = map(self._analysis.named, check.combinations)
        trials = [(outcome, *trial) for outcome in outcomes for trial in self._trials(check, outcome)]
        usage = [demand / (limit or 1.0) for _, _, demand, limit in trials]
        level = max(usage) - EQUAL / 4 * abs(max(usage))
        outcome, peak, demand, limit = next(trial for trial, used in zip(trials, usage) if used >= level)
        if check.kind == "deflection" and check.relative_to == "supports":
            effects = self._relative.field.at(peak.x, peak.side)
        else:
            effects = outcome.response.at(peak.effect, peak.x, peak.side)
        return CheckResult(check, outcome, peak, effects[:, 0], max(demand, 0.0) + 0.0, limit)

    def _trials(self, check: Check, outcome: Outcome) -> Iterator[tuple[Peak, float, float]]:
        """Every extreme that could govern, with its demand and its limit."""
        beam, limits, spans = self._beam, check.limits, set(check.spans)
        if check.kind == "uplift":
            for peak in outcome.peaks("reaction", -1):
                if spans & {peak.index - 1, peak.index}:
                    yield peak, -peak.value, limits.get("resistance", 0.0)
            return
        effect = check.kind if check.kind in ("deflection", "shear") else "moment"
        extremes = outcome.extremes(effect)
        if effect == "deflection" and check.relative_to == "supports":
            found = self._relative.extremes(outcome.low, outcome.high, outcome.response.nodes)
            extremes = Extremes(outcome.cleaned(effect, found.value), found.x, found.left)
        for peak in span_peaks(effect, -1, extremes) + span_peaks(effect, 1, extremes):
            if peak.index not in spans:
                continue
            demand = peak.value * peak.sense
            if "ratio" in limits:
                bay = bay_of(beam, peak.index)
                yield peak, demand, (beam.nodes[bay.end] - beam.nodes[bay.start]) / limits["ratio"]
            elif check.kind == "bending_stress":
                properties = beam.sections[peak.index].properties
                yield peak, demand / min(properties["W_top"], properties["W_bottom"]), limits["limit"]
            elif check.kind != "moment":
                yield peak, demand, limits["limit" if effect == "deflection" else "resistance"]
            elif (side := "sagging" if peak.sense > 0 else "hogging") in limits:
                yield peak, demand, limits[side]
