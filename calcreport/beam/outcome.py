"""The results of one load case or one combination."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calcreport.beam.envelope import Extremes, Sweep
from calcreport.beam.job import Job
from calcreport.beam.piecewise import Array
from calcreport.beam.response import Response

EFFECTS = ("moment", "shear", "deflection")
ROUND_OFF = 1e-10  # of the largest value of its kind; anything smaller is reported as 0


@dataclass(frozen=True)
class Peak:
    """An extreme value and where it is reached."""

    effect: str
    sense: int  # +1 for a largest value, −1 for a smallest
    value: float
    x: float
    side: str
    index: int  # the span, or for a reaction the node


class Sweeps(dict[str, Sweep]):
    """Each field's sign changes, found on first use and shared by all combinations."""

    def __init__(self, response: Response, groups: Array | None = None) -> None:
        self._response, self.groups = response, groups

    def __missing__(self, effect: str) -> Sweep:
        self[effect] = Sweep(self._response.fields[effect], self.groups)
        return self[effect]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each part of the loads takes its `low` or its `high` factor. For a plain case the two are equal."""

    name: str
    job: Job
    response: Response  # a column per part
    sweeps: Sweeps
    low: Array
    high: Array
    raw: dict[str, Extremes]

    @property
    def is_envelope(self) -> bool:
        return bool((self.low != self.high).any())

    @cached_property
    def scales(self) -> dict[str, float]:
        """The size of each kind of effect, against which round-off and tolerances are measured.

        Where a kind vanishes (no moment under an even settlement), a small share of its cause serves.
        """
        beam = self.job.beam
        longest, shortest, EI = max(beam.lengths), min(beam.lengths), (min(beam.EI) * max(beam.EI)) ** 0.5
        M, V, w = (float(np.abs(self.raw[effect].value).max()) for effect in EFFECTS)
        R, theta = (
            float(np.abs(self._bounds(e, beam.nodes, "right")).max()) for e in ("reaction", "rotation")
        )
        C = float(np.abs(self._bounds("reaction_couple", beam.nodes, "right")).max())
        factors = np.maximum(np.abs(self.low), np.abs(self.high))
        load, settlement, curvature = (factors[:, None] * self.job.causes).max(axis=0).tolist()
        cause = max(load, EI * curvature / longest, EI * settlement / (longest**2 * shortest))
        softest = max(l * l / rigidity for l, rigidity in zip(beam.lengths, beam.EI))
        turn = max(theta, settlement / longest, curvature * longest, 1e-2 * load * softest)
        moment = max(M, C, 1e-4 * max(V, R, cause) * longest)
        rotation = max(theta, w / longest, 1e-4 * turn, 1e-4 * moment * longest / EI)
        return {
            **dict.fromkeys(("shear", "reaction"), max(V, R, max(M, C) / longest, 1e-4 * cause)),
            **dict.fromkeys(("moment", "reaction_couple"), moment),
            "rotation": rotation,
            "deflection": max(w, 1e-4 * max(rotation, turn) * longest),
        }

    def zero(self, effect: str) -> float:
        return ROUND_OFF * self.scales[effect]

    def cleaned(self, effect: str, values: Array) -> Array:
        return np.where(np.abs(values) <= self.zero(effect), 0.0, values)

    def _bounds(self, effect: str, x: ArrayLike, side: str) -> Array:
        values = self.response.at(effect, x, side)
        gain = (self.high - self.low) @ np.maximum(values, 0.0)
        return np.array([self.low @ values + gain, self.high @ values - gain])

    def bounds(self, effect: str, x: ArrayLike, side: str = "right") -> Array:
        """The largest (row 0) and smallest (row 1) value at each place."""
        return self.cleaned(effect, self._bounds(effect, x, side))

    def extremes(self, effect: str) -> Extremes:
        raw = self.raw[effect]
        return Extremes(self.cleaned(effect, raw.value), raw.x, raw.left)

    def peaks(self, effect: str, sense: int) -> list[Peak]:
        """The extreme in each span or, for a reaction, at each support."""
        row, beam = int(sense < 0), self.job.beam
        if effect in EFFECTS:
            return span_peaks(effect, sense, self.extremes(effect))
        values = self.bounds(effect, beam.nodes)[row].tolist()
        holds = [s.holds_deflection if effect == "reaction" else s.holds_rotation for s in beam.supports]
        return [Peak(effect, sense, values[i], x, "right", i) for i, x in enumerate(beam.nodes) if holds[i]]

    def peak(self, effect: str, sense: int = 0) -> Peak:
        """The extreme over the whole beam; with `sense` 0, the one of largest magnitude."""
        found = [peak for s in ((sense,) if sense else (-1, 1)) for peak in self.peaks(effect, s)]
        level = max(peak.value * peak.sense for peak in found) - self.zero(effect)
        return next(peak for peak in found if peak.value * peak.sense >= level)

    def arrangement(self, effects: Array, sense: int) -> Array:
        """The factor on each part that makes the sum of their `effects` at one place worst."""
        return np.where(effects * sense > 1e-13 * np.abs(effects).max(), self.high, self.low)

    def contraflexure(self) -> list[list[float]]:
        """Where the moment changes sign: for the upper and for the lower envelope."""
        return self.sweeps["moment"].sign_changes(self.low, self.high, self.zero("moment"))


def span_peaks(effect: str, sense: int, extremes: Extremes) -> list[Peak]:
    row = int(sense < 0)
    places = zip(extremes.value[row].tolist(), extremes.x[row].tolist(), extremes.left[row].tolist())
    return [
        Peak(effect, sense, v, x, "left" if left else "right", i) for i, (v, x, left) in enumerate(places)
    ]
