"""Design checks: the place and the combination that govern each one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from calcreport.beam.analysis import Analysis
from calcreport.beam.envelope import Extremes, Sweep
from calcreport.beam.job import Check, CheckKind
from calcreport.beam.model import Bay, Beam, Effect, Settlement
from calcreport.beam.outcome import Outcome, Peak, span_peaks
from calcreport.beam.piecewise import Array, Piecewise

EQUAL = 1e-12  # a demand within round-off of its limit has reached it, not passed it


@dataclass(frozen=True)
class CheckResult:
    """An extreme set against its limit. A check's own result is the worst of them."""

    check: Check
    outcome: Outcome
    peak: Peak
    signed_demand: float  # negative where the effect has the other sense
    limit: float
    from_chord: Piecewise | None = None  # the parts' deflections, where they count from the supports
    trials: tuple[CheckResult, ...] = ()  # the extremes of every loading, of which this is the worst

    @property
    def demand(self) -> float:
        return max(self.signed_demand, 0.0) + 0.0

    @cached_property
    def effects(self) -> Array:
        """Each part's unfactored share of the peak."""
        peak = self.peak
        if self.from_chord is not None:
            return self.from_chord.at(peak.x, peak.side)[:, 0]
        return self.outcome.response.at(peak.effect, peak.x, peak.side)[:, 0]

    @property
    def sense_name(self) -> Literal["sagging", "hogging"]:
        return "sagging" if self.peak.sense > 0 else "hogging"

    @cached_property
    def by_sense(self) -> tuple[CheckResult, ...]:
        """For a moment check, the result for each resistance that it gives, sagging first."""
        if self.check.kind != "moment":
            return ()
        senses = [[trial for trial in self.trials if trial.peak.sense == sense] for sense in (1, -1)]
        return tuple(_worst(trials) for trials in senses if trials)

    @cached_property
    def candidates(self) -> tuple[CheckResult, ...]:
        """The worst of each sense in each span, or for uplift at each support, along the beam."""
        places: dict[tuple[int, int], list[CheckResult]] = {}
        for trial in self.trials:
            places.setdefault((trial.peak.index, -trial.peak.sense), []).append(trial)
        return tuple(_worst(places[place]) for place in sorted(places))

    @cached_property
    def by_span(self) -> dict[int, CheckResult]:
        """The worst in each span that is checked; for uplift, at either of its supports."""
        spans: dict[int, list[CheckResult]] = {span: [] for span in sorted(self.check.spans)}
        for trial in self.trials:
            index = trial.peak.index
            touched = (index - 1, index) if self.check.kind == "uplift" else (index,)
            for span in spans.keys() & touched:
                spans[span].append(trial)
        return {span: _worst(trials) for span, trials in spans.items() if trials}

    @property
    def utilisation(self) -> float | None:
        return self.demand / self.limit if self.limit else None

    @property
    def passed(self) -> bool:
        return self.demand <= self.limit * (1 + EQUAL)


def bay_of(beam: Beam, span: int) -> Bay:
    return next(bay for bay in beam.bays if bay.start <= span < bay.end)


def _worst(trials: Sequence[CheckResult]) -> CheckResult:
    """The first of those that differ only by round-off."""
    usage = [trial.signed_demand / (trial.limit or 1.0) for trial in trials]
    level = max(usage) - EQUAL / 4 * abs(max(usage))
    worst = next(trial for trial, used in zip(trials, usage) if used >= level)
    return replace(worst, trials=tuple(trials))


_EFFECT_CHECKED: dict[CheckKind, Effect] = {
    "deflection": "deflection",
    "moment": "moment",
    "shear": "shear",
    "bending_stress": "moment",
    "uplift": "reaction",
}


class Checker:
    """Runs the checks of one analysis."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._beam = analysis.job.beam

    @cached_property
    def _supports_stay_level(self) -> bool:
        """If so, the chords are the line that every deflection counts from anyway."""
        actions = (action for part in self._analysis.job.parts for action in part.actions)
        has_springs = any(support.flexibility for support in self._beam.supports)
        return not has_springs and not any(isinstance(action, Settlement) for action in actions)

    @cached_property
    def _relative(self) -> Sweep:
        """Deflection from the chord between the supports, or from an overhang's root."""
        if self._supports_stay_level:
            return self._analysis.sweeps["deflection"]
        field = self._analysis.response.fields["deflection"]
        grid, nodes, c = field.grid, self._beam.nodes, field.c.copy()
        level = field.at(nodes)
        for bay in self._beam.bays:
            first, last = np.searchsorted(grid, [nodes[bay.start], nodes[bay.end]])
            a, b = (bay.start, bay.end) if bay.root is None else (bay.root, bay.root)
            slope = (level[:, [b]] - level[:, [a]]) / self._beam.bay_length(bay)
            c[:, first:last, 0] -= level[:, [a]] + slope * (grid[first:last] - nodes[a])
            c[:, first:last, 1] -= slope * np.diff(grid[first : last + 1])
        return Sweep(Piecewise(grid, c), self._analysis.job.groups)

    def from_supports(self, outcome: Outcome) -> Extremes:
        """The extremes of the deflection from the chord, or from an overhang's root."""
        if self._supports_stay_level:
            return outcome.extremes("deflection")
        found = self._relative.extremes(outcome.low, outcome.high, outcome.response.nodes)
        return Extremes(outcome.cleaned("deflection", found.value), found.x, found.left)

    def shares_from_supports(self, peak: Peak) -> Array:
        """Each part's unfactored share of such a deflection."""
        return self._relative.field.at(peak.x, peak.side)[:, 0]

    def run(self, check: Check) -> CheckResult:
        outcomes = map(self._analysis.named, check.combinations)
        return _worst([trial for outcome in outcomes for trial in self._trials(check, outcome)])

    def _trials(self, check: Check, outcome: Outcome) -> Iterator[CheckResult]:
        from_chord = self._relative.field if check.from_supports else None
        for peak in self._peaks(check, outcome):
            limit = self._limit(check, peak)
            if limit is not None:
                yield CheckResult(check, outcome, peak, self._demand(check, peak), limit, from_chord)

    def _peaks(self, check: Check, outcome: Outcome) -> list[Peak]:
        """The extremes in the spans that are checked, or at their supports."""
        effect, spans = _EFFECT_CHECKED[check.kind], set(check.spans)
        if check.kind == "uplift":
            return [peak for peak in outcome.peaks(effect, -1) if spans & {peak.index - 1, peak.index}]
        extremes = self.from_supports(outcome) if check.from_supports else outcome.extremes(effect)
        peaks = span_peaks(effect, -1, extremes) + span_peaks(effect, 1, extremes)
        return [peak for peak in peaks if peak.index in spans]

    def _demand(self, check: Check, peak: Peak) -> float:
        if check.kind == "bending_stress":
            properties = self._beam.sections[peak.index].properties
            return peak.size / min(properties["W_top"], properties["W_bottom"])
        return peak.size

    def _limit(self, check: Check, peak: Peak) -> float | None:
        """None for a moment of a sense that the check gives no resistance to."""
        limits = check.limits
        if check.kind == "moment":
            return limits.get("sagging" if peak.sense > 0 else "hogging")
        if check.kind in ("shear", "uplift"):
            return limits.get("resistance", 0.0)
        if "ratio" in limits:
            return self._beam.bay_length(bay_of(self._beam, peak.index)) / limits["ratio"]
        return limits["limit"]
