"""The arrangement of loads that is worst for a check that needs several effects at once.

An arrangement is a row of factors, one on each part of the loads. What happens within one length of the beam
is linear in them, so all that a combination can do there fills a convex body, and a convex utilisation is
largest at one of its corners. The body has far fewer corners than there are arrangements:

- Parts whose effects in the length are proportional act as one.
- Parts that stand to one side reach the length only through the moment and shear at its end. So their effects
  lie in a plane, where n parts make a polygon of 2·n corners.

A code's buckling curve is not quite convex, so the search ends by changing one factor at a time.
Where there are only a few arrangements, all are tried first.

Among arrangements that are equally bad, the search always makes the choice. Stored reports print that choice,
and would no longer verify if it changed.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import isinf, prod

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcreport.beam.analysis import Analysis
from calcreport.beam.job import Part
from calcreport.beam.model import SIDES, Point, Settlement, Side
from calcreport.beam.outcome import Outcome
from calcreport.beam.piecewise import Array, Piecewise, evaluate, turning_points

FEW_CHOICES = 4  # of two factors each; to try all their arrangements is quicker than to search
MOST_CORNERS = 2048  # of one combination; with more, the search climbs from the envelope's arrangements
_CLOSE = 0.97  # a combination whose best corner comes this near the worst is searched further
_STARTS = 6  # of the climb, where the corners are too many
_ROUND_OFF = 1e-9
_ORDINATES = np.array([0.02, 0.3, 0.7, 0.98])  # four fix a cubic; shear and loads follow from the moments

Utilisation = Callable[[Array], Array]  # from factors[row, part] to a value for each row


@dataclass(frozen=True)
class MomentRange:
    """The exact extremes of the moment in one length, with an entry for each arrangement."""

    largest: Array
    smallest: Array
    x_largest: Array
    x_smallest: Array

    @property
    def size(self) -> Array:
        """The largest moment of either sign."""
        return np.asarray(np.maximum(self.largest, -self.smallest))

    @property
    def x(self) -> Array:
        """Where `size` is reached; if it is reached with both signs, where it hogs."""
        return np.where(-self.smallest >= self.size * (1 - _ROUND_OFF), self.x_smallest, self.x_largest)


def moments_at(analysis: Analysis, factors: Array, x: ArrayLike, side: Side = "right") -> Array:
    """`[row, place]` for the arrangements `factors[row, part]`."""
    return np.asarray(factors @ analysis.response.fields["moment"].at(x, side))


def moment_range(analysis: Analysis, factors: Array, start: float, end: float) -> MomentRange:
    """Between `start` and `end`, counting only the inner side of a jump at either."""
    field = analysis.response.fields["moment"]
    first, last = field.grid.searchsorted(start, "right") - 1, field.grid.searchsorted(end)
    grid = field.grid[first : last + 1]
    c = Piecewise(grid, field.c[:, first:last]).combined(factors).c
    left = grid[:-1, None]
    h = grid[1:, None] - left
    x = np.sort(left + h * turning_points(c), axis=-1).clip(start, end)
    moments = evaluate(c, (x - left) / h).reshape(len(factors), -1)
    x, rows = x.reshape(moments.shape), np.arange(len(factors))
    largest, smallest = moments.max(axis=1), moments.min(axis=1)
    zero = 1e-12 * np.maximum(largest, -smallest)  # round-off must not choose the place
    at_largest = (moments >= (largest - zero)[:, None]).argmax(axis=1)
    at_smallest = (moments <= (smallest + zero)[:, None]).argmax(axis=1)
    return MomentRange(largest, smallest, x[rows, at_largest], x[rows, at_smallest])


@dataclass(frozen=True)
class Worst:
    outcome: Outcome
    factors: Array  # on each part
    utilisation: float


def worst_arrangement(
    analysis: Analysis,
    outcomes: Sequence[Outcome],
    start: float,
    end: float,
    utilisation: Utilisation,
    *,
    with_ends: bool = False,
) -> Worst:
    """The arrangement of any of the `outcomes` that makes `utilisation` largest; the first among equals.

    The utilisation may depend on the moments, shears and loads between `start` and `end`. `with_ends` adds
    the reactions, and what acts at and just beyond the two ends. That is implied if `start` is `end`.
    """
    value_of = _Remembered(utilisation)
    are_few = all((outcome.low != outcome.high).sum() <= FEW_CHOICES for outcome in outcomes)
    equals = _worst_of_all(outcomes, value_of) if are_few else []
    if len(equals) == 1:
        return equals[0]

    effects = _local_effects(analysis, start, end, with_ends or start == end)
    sides = [_side_of(part, start, end) for part in analysis.job.parts]
    choices = [_Choices(outcome, effects, sides) for outcome in outcomes]
    value_of(np.concatenate([choice.starts for choice in choices]))  # one call is the cheapest way

    best_starts = [value_of(choice.starts).max() for choice in choices]
    level = max(best_starts) - (1 - _CLOSE) * abs(max(best_starts))
    found = [
        _climbed(choice, factors, value_of)
        for choice, best in zip(choices, best_starts)
        if best >= level or not choice.has_every_corner
        for factors in choice.most_promising(value_of)
    ]
    found += equals  # last, so that one is taken only if the search fell short of it
    return found[_first_largest(np.array([worst.utilisation for worst in found]))]


def _worst_of_all(outcomes: Sequence[Outcome], value_of: Utilisation) -> list[Worst]:
    """The worst arrangement, and any that are as bad."""
    owners, rows = [], []
    for outcome in outcomes:
        pairs = zip(outcome.low.tolist(), outcome.high.tolist())
        own = list(product(*((low,) if low == high else (high, low) for low, high in pairs)))
        owners += [outcome] * len(own)
        rows += own
    factors = np.array(rows)
    values = value_of(factors)
    return [Worst(owners[row], factors[row], float(values[row])) for row in _are_largest(values).nonzero()[0]]


def worst_with_values(
    analysis: Analysis,
    outcomes: Sequence[Outcome],
    start: float,
    end: float,
    values_of: Callable[[Array], Mapping[str, Array]],
    *,
    with_ends: bool = False,
) -> tuple[Worst, dict[str, float]]:
    """The same for a clause with several steps, and their values under that arrangement.

    `values_of` gives each step, the "demand" and the "limit": one number, or one for each row of factors.
    """
    worked: dict[bytes, tuple[Mapping[str, Array], int]] = {}

    def utilisation(rows: Array) -> Array:
        values = values_of(rows)
        worked.update({row.tobytes(): (values, index) for index, row in enumerate(rows)})
        return values["demand"] / values["limit"]

    worst = worst_arrangement(analysis, outcomes, start, end, utilisation, with_ends=with_ends)
    values, index = worked[worst.factors.tobytes()]
    return worst, {name: float(value[index] if value.ndim else value) for name, value in values.items()}


class _Remembered:
    """A utilisation that is worked out only once for each arrangement."""

    def __init__(self, utilisation: Utilisation) -> None:
        self._utilisation = utilisation
        self._known: dict[bytes, float] = {}

    def __call__(self, rows: Array) -> Array:
        keys = [row.tobytes() for row in rows]
        new = {key: row for key, row in zip(keys, rows) if key not in self._known}
        if new:
            values = np.asarray(self._utilisation(np.array(list(new.values()))), dtype=float)
            if np.isnan(values).any():  # it would lose every comparison, and so hide a failure
                raise FloatingPointError("a utilisation is not a number")
            self._known.update(zip(new, values.tolist()))
        return np.array([self._known[key] for key in keys])


class _Choices:
    """What one combination leaves to choose within a length. `effects[part]` are the parts' effects there."""

    def __init__(self, outcome: Outcome, effects: Array, sides: Sequence[Side | None]) -> None:
        self.outcome = outcome
        low, high = outcome.low, outcome.high
        changes = (high - low)[:, None] * effects  # in going from the low factor to the high one
        zero = _ROUND_OFF * float((np.maximum(np.abs(low), np.abs(high))[:, None] * np.abs(effects)).max())
        (self.live,) = (np.abs(changes).max(axis=1) > zero).nonzero()

        blocks = _blocks(changes, self.live, sides, zero)
        self.has_every_corner = prod(map(len, blocks)) <= MOST_CORNERS
        if self.has_every_corner:
            is_high = np.zeros((1, len(low)), dtype=bool)
            for block in blocks:  # each corner so far, with each of the block's
                is_high = (is_high[:, None] | block).reshape(-1, len(low))
        else:
            is_high = np.vstack([zero < changes.T, -zero > changes.T])
        self.starts = np.where(is_high, high, low)

    def most_promising(self, value_of: Utilisation) -> Array:
        """The arrangements to climb from."""
        if self.has_every_corner:
            return self.starts[[_first_largest(value_of(self.starts))]]
        distinct = np.unique(self.starts, axis=0)
        return distinct[np.argsort(-value_of(distinct), kind="stable")[:_STARTS]]

    def neighbours(self, factors: Array) -> Array:
        """The arrangement itself, then each that differs from it in one factor."""
        other = np.where(factors == self.outcome.low, self.outcome.high, self.outcome.low)
        rows = factors[None].repeat(1 + len(self.live), axis=0)
        rows[np.arange(1, len(rows)), self.live] = other[self.live]
        return rows


def _climbed(choices: _Choices, factors: Array, value_of: Utilisation) -> Worst:
    """Changes the one factor that makes it worst, until none makes it worse."""
    while True:
        rows = choices.neighbours(factors)
        values = value_of(rows)
        best = _first_largest(values)
        if best == 0:
            return Worst(choices.outcome, factors, float(values[0]))
        factors = rows[best]


def _are_largest(values: Array) -> NDArray[np.bool_]:
    largest = float(values.max())
    margin = 0.0 if isinf(largest) else _ROUND_OFF * abs(largest) + 1e-12
    return values >= largest - margin


def _first_largest(values: Array) -> int:
    return int(_are_largest(values).argmax())


def _local_effects(analysis: Analysis, start: float, end: float, with_ends: bool) -> Array:
    """`[part, effect]`, all as moments: enough to fix everything that a part does in the length."""
    response, grid = analysis.response, analysis.members.grid
    ends, effects = sorted({start, end}), []
    if start < end:
        breaks = np.array([start, *grid[(grid > start) & (grid < end)], end])[:, None]
        x = breaks[:-1] + (breaks[1:] - breaks[:-1]) * _ORDINATES
        effects.append(response.fields["moment"].at(x.ravel()))
    if with_ends:
        lever = min(analysis.job.beam.lengths)
        nodes = (response.nodes >= start) & (response.nodes <= end)
        effects += [response.at("moment", x, side) for side in SIDES for x in ends]
        effects += [response.at("shear", x, side) * lever for side in SIDES for x in ends]
        effects.append(response.at_nodes("reaction")[:, nodes] * lever)
    return np.concatenate(effects, axis=1)


def _side_of(part: Part, start: float, end: float) -> Side | None:
    """The side of the length on which all of a part's actions stand, if there is one."""
    places = part.places
    if not places or any(isinstance(action, Settlement) for action in part.actions):
        return None
    if any(isinstance(action, Point) and action.x in (start, end) for action in part.actions):
        return None
    if max(places) <= start:
        return "left"
    return "right" if min(places) >= end else None


def _blocks(changes: Array, live: Array, sides: Sequence[Side | None], zero: float) -> list[Array]:
    """Independent choices, each as `[corner, part]`: which of its parts take their high factor."""
    by_side: dict[Side | None, list[Array]] = {"left": [], "right": [], None: []}
    for signs in _proportional(changes, live, zero):
        side = next((sides[part] for part in signs.nonzero()[0].tolist() if sides[part]), None)
        by_side[side].append(signs)

    single, blocks = by_side[None], []
    left, right = by_side["left"], by_side["right"]
    if (corners := _polygon(left + right, changes, zero)) is not None:
        blocks.append(corners)
    else:
        for plane in (left, right):
            if (corners := _polygon(plane, changes, zero)) is not None:
                blocks.append(corners)
            else:
                single += plane
    return [np.array([signs > 0, signs < 0]) for signs in single] + blocks


def _proportional(changes: Array, live: Array, zero: float) -> list[Array]:
    """Sets of parts whose changes are proportional, each as a sign on every part: 0 for those outside it."""
    sets, sizes = [], np.sqrt((changes * changes).sum(axis=1))
    while len(live):
        left = changes[live]
        leader = live[_first_largest(sizes[live] / sizes[live].max())] if len(live) > 1 else live[0]
        direction = changes[leader] / sizes[leader]
        along = left @ direction
        belongs = np.abs(left - along[:, None] * direction).max(axis=1) <= zero
        signs = np.zeros(len(changes))
        signs[live] = np.sign(along) * belongs
        sets.append(signs)
        live = live[~belongs]
    return sets


def _polygon(sets: list[Array], changes: Array, zero: float) -> Array | None:
    """`[corner, part]` for sets whose changes lie in one plane; None if they do not."""
    if not sets:
        return np.zeros((1, len(changes)), dtype=bool)
    signs = np.array(sets)
    if len(sets) <= 2:
        return np.asarray(np.array(list(product((1, -1), repeat=len(sets)))) @ signs > 0)
    edges = signs @ changes
    _, sizes, axes = np.linalg.svd(edges, full_matrices=False)
    if sizes[2] > 10 * zero:
        return None
    # A corner is furthest out in some direction. Which one changes as that passes square to an edge.
    angles = np.arctan2(edges @ axes[1], edges @ axes[0])
    square = np.sort(np.r_[angles + np.pi / 2, angles - np.pi / 2] % (2 * np.pi))
    between = (square + np.r_[square[1:], square[0] + 2 * np.pi]) / 2
    return np.asarray(np.sign(np.cos(between[:, None] - angles)) @ signs > 0)
