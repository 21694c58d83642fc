"""Envelopes that are exact over all arrangements, without solving them all.

At any place the worst arrangement takes each part's high factor where its effect is adverse and the low one
where it is not. That choice changes only where some part's diagram crosses zero. So the arrangements met
while sweeping along a segment are the only ones that can govern in it, and each is one polynomial.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcreport.beam.piecewise import Array, Piecewise, candidates, evaluate, peaks, roots, turning_points

SENSES = np.array([1.0, -1.0])  # of the upper and the lower envelope
_MOST_PIECES = 2000  # of all the envelopes that are worked in one pass


@dataclass(frozen=True)
class Extremes:
    """Per span, the largest (row 0) and smallest (row 1) value, its x, and whether it is just left of x."""

    value: Array
    x: Array
    left: Array


@dataclass(frozen=True)
class Signs:
    """A curve as intervals, in order from the beam's left end: where each ends, and its sign +1, −1 or 0."""

    ends: Array
    sign: Array

    def lengths(self, sign: int) -> list[tuple[float, float]]:
        """The start and the end of each length in which the curve has that sign."""
        edges = np.diff(np.r_[0, self.sign == sign, 0])
        places = np.r_[0.0, self.ends]
        return list(zip(places[edges > 0].tolist(), places[edges < 0].tolist()))

    def changes(self) -> list[float]:
        """Each x where the curve leaves one sign, to take the other next."""
        signed = [(end, sign) for end, sign in zip(self.ends.tolist(), self.sign.tolist()) if sign]
        return [end for (end, sign), (_, next_sign) in pairwise(signed) if sign != next_sign]


@dataclass(frozen=True)
class Bounding:
    """The polynomials of an envelope. Each is a possible arrangement on the whole of its segment."""

    c: Array  # [piece, power]
    left: Array  # [piece, 1]: the ends of its segment
    right: Array
    x: Array  # [piece, place]: where it can have an extreme

    def extreme(self, sense: int, start: float, end: float) -> tuple[float, float, bool]:
        """From `start` to `end`, on the inner side of both: the value, its x, and whether it is left of x."""
        inside = ((self.right > start) & (self.left < end))[:, 0]
        left, right, x = self.left[inside], self.right[inside], self.x[inside].clip(start, end)
        values = sense * evaluate(self.c[inside], (x - left) / (right - left))
        first = np.argmax(values >= values.max() - 1e-12 * np.abs(values).max())
        is_left = (x == right) | (x == end)
        return sense * float(values.flat[first]), float(x.flat[first]), bool(is_left.flat[first])


def _live(c: Array) -> Array:
    """`[curve, segment]`: where a curve is more than round-off."""
    size = np.zeros(c.shape[:2])
    for power in range(c.shape[2]):
        size += np.abs(c[..., power])
    return np.asarray(size > 1e-15 * size.max(axis=1, keepdims=True))


def _signs(pieces: Array) -> tuple[Array, Array]:
    """`[piece, interval]`: the t at which each interval between roots ends, and whether it is positive."""
    cuts = np.zeros((len(pieces), pieces.shape[1] + 1))
    cuts[:, 1:-1], cuts[:, -1] = np.sort(roots(pieces), axis=1), 1.0
    starts, ends = cuts[:, :-1], cuts[:, 1:]
    # Unused roots are 0: give those empty intervals the sign of the first real one.
    first_end = np.where(ends > 0, ends, 1.0).min(axis=1, keepdims=True)
    return ends, evaluate(pieces, (starts + np.maximum(ends, first_end)) / 2) > 0


class Sweep:
    """The places where each curve of a field changes sign, in order along the beam.

    `groups` holds the first curve of each run that usually shares its factors: the parts of one case.
    """

    def __init__(self, field: Piecewise, groups: Array | None = None) -> None:
        self.field = field
        c = field.c
        live = _live(c)
        column, segment = np.nonzero(live)
        pieces = c[live]
        ends, positive = _signs(pieces)
        self._positive = np.zeros(live.shape, dtype=bool)  # at the start of each segment
        self._positive[live] = positive[:, 0]

        # Each crossing adds its curve to the positive ones, or takes it away.
        change = positive[:, 1:].astype(float) - positive[:, :-1]
        row, interval = np.nonzero(change)
        t = ends[row, interval]
        order = np.lexsort((t, segment[row]))
        row, interval = row[order], interval[order]
        self._column, self._segment, self._t = column[row], segment[row], t[order]
        self._change = pieces[row] * change[row, interval, None]

        self._groups = np.arange(len(c)) if groups is None else groups
        self._first_of_group = self._groups[self._groups.searchsorted(np.arange(len(c)), "right") - 1]
        self._sums = self._summed(self._groups)

    def _summed(self, groups: Array) -> Array:
        """`[2, group, segment, power]`: all of a group's curves, and those that start a segment positive."""
        c = self.field.c
        if len(groups) == len(c):
            return np.array([c, c * self._positive[..., None]])
        runs = [slice(*ends) for ends in pairwise([*groups, len(c)])]
        rising = [np.einsum("cs,csk->sk", self._positive[run].astype(float), c[run]) for run in runs]
        return np.array([[c[run].sum(axis=0) for run in runs], rising])

    def _pieces(self, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """The envelopes for the factors `[envelope, curve]`, as `[envelope, bound, piece, power]`.

        With them come each piece's segment and range of t.
        """
        spread = high - low
        segment, extent, crossed = self._cut(spread)
        groups, (every, positive) = self._grouped(low, high)

        def combined(sums: Array, factors: Array) -> Array:
            return Piecewise(self.field.grid, sums).combined(factors[:, groups]).c[:, segment]

        # The upper envelope is all parts at `low`, plus the spread of those that are positive.
        gain = combined(positive, spread) + crossed
        bounds = np.array([combined(every, low) + gain, combined(every, high) - gain])
        return bounds.swapaxes(0, 1), segment, extent

    def _cut(self, spread: Array) -> tuple[Array, Array, Array]:
        """The segments cut at each crossing of a curve with two factors.

        Returns each piece's segment, its range of t, and what the crossings before it in its segment add.
        """
        _, count, powers = self.field.c.shape
        active = np.asarray(spread.any(axis=0))[self._column]
        segment = np.concatenate([np.arange(count), self._segment[active]])
        start = np.concatenate([np.zeros(count), self._t[active]])
        changes = np.zeros((len(spread), len(segment), powers))
        changes[:, count:] = self._change[active] * spread[:, self._column[active], None]
        order = segment.argsort(kind="stable")
        segment, start, running = segment[order], start[order], changes[:, order].cumsum(axis=1)
        running -= running[:, segment.searchsorted(segment)]
        end = np.ones(len(segment))
        end[:-1] = np.where(segment[1:] == segment[:-1], start[1:], 1.0)
        keep = end - start > 1e-13
        return segment[keep], np.array([start[keep], end[keep]]), running[:, keep]

    def _grouped(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The groups and their sums; curve by curve if the factors change within a group."""
        if all((factors == factors[:, self._first_of_group]).all() for factors in (low, high)):
            return self._groups, self._sums
        singly = np.arange(len(self.field.c))
        return singly, self._summed(singly)

    def extremes(self, low: Array, high: Array, nodes: Array) -> Extremes:
        """Of the envelope, in each span."""
        return self.extremes_of_each(low[None], high[None], nodes)[0]

    def extremes_of_each(self, low: Array, high: Array, nodes: Array) -> list[Extremes]:
        """The same for the factors `[envelope, curve]`. Many small ones take hardly longer than one."""
        grid, found = self.field.grid, list[Extremes]()
        batch = max(1, _MOST_PIECES // (len(grid) + len(self._t)))
        for rows in (slice(row, row + batch) for row in range(0, len(low), batch)):
            c, segment, _ = self._pieces(low[rows], high[rows])
            # Each piece is a possible arrangement, so its whole segment may be searched.
            t, values = candidates(c)
            first = segment.searchsorted(grid.searchsorted(nodes[:-1]))
            value, x, left = peaks(values * SENSES[:, None, None], t, segment, grid, first)
            found += map(Extremes, value * SENSES[:, None], x, left)
        return found

    def bounding(self, low: Array, high: Array) -> list[Bounding]:
        """The upper and the lower envelope, ready for many questions about parts of the beam."""
        (bounds,), segment, _ = self._pieces(low[None], high[None])
        left, h = self.field.grid[segment, None], np.diff(self.field.grid)[segment, None]
        right = self.field.grid[segment + 1, None]
        places = np.sort(turning_points(bounds), axis=-1)
        return [
            Bounding(c, left, right, np.where(t == 1, right, left + h * t)) for c, t in zip(bounds, places)
        ]

    def signs(self, low: Array, high: Array, zero: float) -> list[Signs]:
        """Of the upper and of the lower envelope. Values up to `zero` have none."""
        (bounds,), segment, (start, end) = self._pieces(low[None], high[None])
        grid, found = self.field.grid, []
        start, end = start[:, None], end[:, None]
        for c in bounds[:1] if (low == high).all() else bounds:
            cuts = np.sort(np.concatenate([start, roots(c).clip(start, end), end], axis=1), axis=1)
            values = evaluate(c, (cuts[:, :-1] + cuts[:, 1:]) / 2)
            t = cuts[:, 1:]
            has_length = t > cuts[:, :-1]
            x = grid[segment, None] * (1 - t) + grid[segment + 1, None] * t
            sign = np.where(np.abs(values) > zero, np.sign(values), 0.0)
            found.append(Signs(x[has_length], sign[has_length]))
        return [found[0], found[-1]]


def outer_signs(curves: Sequence[Signs], sense: int) -> Signs:
    """Those of the upper (`sense` +1) or lower (−1) envelope of several curves."""
    if len(curves) == 1:
        return curves[0]
    ends = np.unique(np.concatenate([curve.ends for curve in curves]))
    ends = ends[np.diff(ends, prepend=0.0) > 1e-12 * ends[-1]]  # one place, reached by different round-off
    middles = ends - np.diff(ends, prepend=0.0) / 2
    signs = np.array([curve.sign[np.searchsorted(curve.ends, middles)] for curve in curves])
    return Signs(ends, signs.max(axis=0) if sense > 0 else signs.min(axis=0))


def plain_extremes(fields: list[Piecewise], nodes: Array) -> list[list[Extremes]]:
    """The extremes of every curve of several fields on one grid, in one pass: `[curve][field]`."""
    grid, (count, segments, _) = fields[0].grid, fields[0].c.shape
    c = np.zeros((count, len(fields), segments, max(field.c.shape[2] for field in fields)))
    for index, field in enumerate(fields):
        c[:, index, :, : field.c.shape[2]] = field.c
    t, values = candidates(c)
    first = np.searchsorted(grid, nodes[:-1])
    value, x, left = peaks(np.array([values, -values]), np.array([t, t]), np.arange(segments), grid, first)
    value[1] *= -1
    return [
        [Extremes(value[:, i, j], x[:, i, j], left[:, i, j]) for j in range(len(fields))]
        for i in range(count)
    ]
