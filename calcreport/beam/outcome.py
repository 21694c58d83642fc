"""The results of one load case or one combination."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calcreport.beam.envelope import Bounding, Extremes, Signs, Sweep, outer_signs
from calcreport.beam.job import Job
from calcreport.beam.model import Effect, Side
from calcreport.beam.piecewise import Array
from calcreport.beam.response import SUPPORT_EFFECTS, Response

EFFECTS: tuple[Effect, ...] = ("moment", "shear", "deflection")
ROUND_OFF = 1e-10  # of the largest value of its kind; anything smaller is reported as 0


@dataclass(slots=True, unsafe_hash=True)
class Peak:
    """An extreme value and where it is reached. Never changed; a frozen class would be slow to build."""

    effect: Effect
    sense: int  # +1 for a largest value, −1 for a smallest
    value: float
    x: float
    side: Side
    index: int  # the span, or for a reaction the node

    @property
    def size(self) -> float:
        """The value, counted positive in the direction sought."""
        return self.value * self.sense


class Sweeps(dict[Effect, Sweep]):
    """Each field's sign changes, found on first use and shared by all combinations."""

    def __init__(self, response: Response, groups: Array | None = None) -> None:
        self.response, self.groups = response, groups

    def __missing__(self, effect: Effect) -> Sweep:
        self[effect] = Sweep(self.response.fields[effect], self.groups)
        return self[effect]

    def extremes(self, low: Array, high: Array) -> list[dict[Effect, Extremes]]:
        """Of M, V and deflection, for each envelope of the factors `[envelope, part]`."""
        found = [self[effect].extremes_of_each(low, high, self.response.nodes) for effect in EFFECTS]
        return [dict(zip(EFFECTS, of_one)) for of_one in zip(*found)]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each part of the loads takes its `low` or its `high` factor. For a plain case the two are equal."""

    name: str
    job: Job
    response: Response  # a column per part
    sweeps: Sweeps
    low: Array
    high: Array
    known: dict[Effect, Extremes] | None = None  # the extremes, if they have been found already

    _extremes: dict[Effect, Extremes] = field(default_factory=dict, init=False, repr=False)
    _peaks: dict[tuple[Effect, int], list[Peak]] = field(default_factory=dict, init=False, repr=False)
    _bounding: dict[Effect, list[Bounding]] = field(default_factory=dict, init=False, repr=False)

    def raw(self, effect: Effect) -> Extremes:
        """The extremes of M, V or deflection, with their round-off."""
        if self.known:
            return self.known[effect]
        return self.sweeps[effect].extremes(self.low, self.high, self.response.nodes)

    @property
    def is_envelope(self) -> bool:
        return bool((self.low != self.high).any())

    @cached_property
    def scales(self) -> dict[Effect, float]:
        """The size of each kind of effect, against which round-off and tolerances are measured.

        Where a kind vanishes (no moment under an even settlement), a small share of its cause serves.
        """
        beam = self.job.beam
        longest, shortest = max(beam.lengths), min(beam.lengths)
        EI = (min(beam.EI) * max(beam.EI)) ** 0.5
        M, V, w = map(self._size, EFFECTS)
        R, C, theta = np.abs(self._at_supports).max(axis=(0, 2)).tolist()
        factors = np.maximum(np.abs(self.low), np.abs(self.high))
        load, settlement, curvature = (factors[:, None] * self.job.causes).max(axis=0).tolist()
        cause = max(load, EI * curvature / longest, EI * settlement / (longest**2 * shortest))
        softest = max(l * l / rigidity for l, rigidity in zip(beam.lengths, beam.EI))
        turn = max(theta, settlement / longest, curvature * longest, 1e-2 * load * softest)
        moment = max(M, C, 1e-4 * max(V, R, cause) * longest)
        rotation = max(theta, w / longest, 1e-4 * turn, 1e-4 * moment * longest / EI)
        force = max(V, R, max(M, C) / longest, 1e-4 * cause)
        return {
            "shear": force,
            "reaction": force,
            "moment": moment,
            "reaction_couple": moment,
            "rotation": rotation,
            "deflection": max(w, 1e-4 * max(rotation, turn) * longest),
        }

    def _size(self, effect: Effect) -> float:
        """Where the extremes are not at hand, samples come near enough for a scale."""
        values = self.known[effect].value if self.known else self._bounds(self.response.samples(effect))
        return float(np.abs(values).max())

    @cached_property
    def _at_supports(self) -> Array:
        """`[bound, effect, node]` of the reactions, their couples and the rotations, with their round-off."""
        return self._bounds(
            np.array([self.response.at_nodes(each) for each in (*SUPPORT_EFFECTS, "rotation")])
        )

    def zero(self, effect: Effect) -> float:
        """The size up to which a value is round-off."""
        return ROUND_OFF * self.scales[effect]

    def cleaned(self, effect: Effect, values: Array) -> Array:
        """The values, with round-off set to 0."""
        return np.where(np.abs(values) <= self.zero(effect), 0.0, values)

    def _bounds(self, values: Array) -> Array:
        """`[bound, …, place]` from the parts' values `[…, part, place]`."""
        gain = (self.high - self.low) @ np.maximum(values, 0.0)
        return np.array([self.low @ values + gain, self.high @ values - gain])

    def bounds(self, effect: Effect, x: ArrayLike, side: Side = "right") -> Array:
        """The largest (row 0) and smallest (row 1) value at each place."""
        return self.cleaned(effect, self._bounds(self.response.at(effect, x, side)))

    def bounds_at_nodes(self, wanted: Sequence[tuple[Effect, Side]]) -> Array:
        """The same at every node, for several effects at once: `[bound, effect, node]`."""
        found = self._bounds(np.array([self.response.at_nodes(*each) for each in wanted]))
        zeros = np.array([[self.zero(effect)] for effect, _ in wanted])
        return np.where(np.abs(found) <= zeros, 0.0, found)

    def extremes(self, effect: Effect) -> Extremes:
        if effect not in self._extremes:
            raw = self.raw(effect)
            self._extremes[effect] = Extremes(self.cleaned(effect, raw.value), raw.x, raw.left)
        return self._extremes[effect]

    def peaks(self, effect: Effect, sense: int) -> list[Peak]:
        """The extreme in each span or, for a reaction, at each support."""
        if (effect, sense) not in self._peaks:
            self._peaks[effect, sense] = self._find_peaks(effect, sense)
        return list(self._peaks[effect, sense])

    def _find_peaks(self, effect: Effect, sense: int) -> list[Peak]:
        if effect in EFFECTS:
            return span_peaks(effect, sense, self.extremes(effect))
        beam = self.job.beam
        values = self.cleaned(effect, self._at_supports[_row(sense), SUPPORT_EFFECTS.index(effect)]).tolist()
        return [
            Peak(effect, sense, values[node], beam.nodes[node], "right", node)
            for node, support in enumerate(beam.supports)
            if (support.holds_deflection if effect == "reaction" else support.holds_rotation)
        ]

    def peak_between(self, effect: Effect, sense: int, start: float, end: float) -> Peak:
        """The extreme of M, V or deflection in any length of the beam."""
        if effect not in self._bounding:
            self._bounding[effect] = self.sweeps[effect].bounding(self.low, self.high)
        value, x, is_left = self._bounding[effect][_row(sense)].extreme(sense, start, end)
        beam = self.job.beam
        span = bisect_left(beam.nodes, x) - 1 if is_left else beam.span_at(x)
        value = value if abs(value) > self.zero(effect) else 0.0
        return Peak(effect, sense, value, x, "left" if is_left else "right", span)

    def peak(self, effect: Effect, sense: int = 0) -> Peak:
        """The extreme over the whole beam; with `sense` 0, the one of largest magnitude."""
        found = self.peaks(effect, sense) if sense else self.peaks(effect, -1) + self.peaks(effect, 1)
        level = max(peak.size for peak in found) - self.zero(effect)
        return next(peak for peak in found if peak.size >= level)

    def arrangement(self, effects: Array, sense: int) -> Array:
        """The factor on each part that makes the sum of their `effects` at one place worst."""
        return np.where(effects * sense > 1e-13 * np.abs(effects).max(), self.high, self.low)

    def contraflexure(self) -> list[list[float]]:
        """Where the moment changes sign: for the upper and for the lower envelope."""
        return contraflexure([self])


def contraflexure(outcomes: Sequence[Outcome]) -> list[list[float]]:
    """Where the moment changes sign: for the upper and for the lower envelope of all the outcomes."""
    return [signs.changes() for signs in moment_signs(outcomes)]


def moment_signs(outcomes: Sequence[Outcome]) -> list[Signs]:
    """Of the upper and of the lower envelope of all the outcomes."""
    upper, lower = zip(
        *(
            outcome.sweeps["moment"].signs(outcome.low, outcome.high, outcome.zero("moment"))
            for outcome in outcomes
        )
    )
    return [outer_signs(upper, 1), outer_signs(lower, -1)]


def _row(sense: int) -> int:
    """Bounds and extremes hold the largest values first, then the smallest."""
    return 1 if sense < 0 else 0


def span_peaks(effect: Effect, sense: int, extremes: Extremes) -> list[Peak]:
    row = _row(sense)
    places = zip(extremes.value[row].tolist(), extremes.x[row].tolist(), extremes.left[row].tolist())
    return [
        Peak(effect, sense, value, x, "left" if left else "right", span)
        for span, (value, x, left) in enumerate(places)
    ]
