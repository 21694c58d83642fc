"""Piecewise polynomials, many at a time.

Each segment has its own coordinate t from 0 to 1, and coefficients run from the constant upward along
the last axis.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcreport.beam.model import Side

Array = NDArray[Any]  # of floats, indices or flags

_NEGLIGIBLE = 1e-10  # a leading coefficient this small, relative to the largest, is round-off
_POWERS = np.arange(8.0)
_ORDERS = _POWERS[1:]
_MANY = 100  # polynomials; with fewer, sifting them costs more than it saves


@dataclass(frozen=True)
class Piecewise:
    """Curves over one grid: `c[curve, segment, power]`."""

    grid: Array
    c: Array

    def at(self, x: ArrayLike, side: Side = "right") -> Array:
        """Values `[curve, place]` just to one side of `x`. At the grid's ends the inner side serves."""
        if isinstance(x, float):
            return self._at_one_place(x, side)
        places = np.array(x, dtype=float, ndmin=1)
        segment = self.grid[1:-1].searchsorted(places, side)
        start = self.grid[segment]
        t = (places - start) / (self.grid[segment + 1] - start)
        return evaluate(self.c[:, segment], t[:, None])[..., 0]

    def _at_one_place(self, x: float, side: Side) -> Array:
        """As `at`, in a third of the time."""
        segment = int(self.grid[1:-1].searchsorted(x, side))
        start, end = self.grid[segment : segment + 2].tolist()
        powers = ((x - start) / (end - start)) ** _POWERS[: self.c.shape[-1]]
        return np.asarray(self.c[:, segment] @ powers)[:, None]

    def combined(self, weights: Array) -> Piecewise:
        """One curve for each row of `weights`."""
        flat = weights @ self.c.reshape(len(self.c), -1)
        return Piecewise(self.grid, flat.reshape(len(weights), *self.c.shape[1:]))


def evaluate(c: Array, t: Array) -> Array:
    """Each polynomial `c[..., power]` at its own places `t[..., place]`."""
    value: Array = c[..., -1:] + 0.0 * t
    for power in range(c.shape[-1] - 2, -1, -1):
        value *= t
        value += c[..., power : power + 1]
    return value


def integrated(c: Array, length: Array) -> Array:
    """∫ p dx from the start of each segment."""
    result = np.zeros((*c.shape[:-1], c.shape[-1] + 1))
    np.multiply(c, length[:, None] / _ORDERS[: c.shape[-1]], out=result[..., 1:])
    return result


@cache
def _bernstein(size: int) -> Array:
    return np.array([[comb(j, i) / comb(size - 1, i) for j in range(size)] for i in range(size)])


def roots(c: Array) -> Array:
    """The real roots of each row that lie inside (0, 1), in no order; the other entries are 0."""
    count, size = c.shape
    found = np.zeros((count, size - 1))
    magnitude = np.abs(c)
    significant = magnitude > _NEGLIGIBLE * magnitude.max(axis=1, keepdims=True)
    degree = (significant * np.arange(size)).max(axis=1)
    if count > _MANY:
        # A polynomial lies within its Bernstein coefficients: where they share a sign it has no root.
        control = c @ _bernstein(size)
        degree[(control > 0).all(axis=1) | (control < 0).all(axis=1)] = 0
    for order in set(degree.tolist()) - {0}:
        rows = degree == order
        monic = c[rows, :order] / -c[rows, order : order + 1]
        found[rows, :order] = _real_roots(monic)
    found[(found <= 1e-12) | (found >= 1 - 1e-12)] = 0.0
    return found


def _real_roots(monic: Array) -> Array:
    """The solutions of tⁿ = Σ monic[k]·tᵏ for each row. A complex one comes out as 0 or as infinite."""
    count, order = monic.shape
    if order == 1:
        return monic
    if order == 2:
        half = monic[:, 1] / 2
        square = half * half + monic[:, 0]
        larger = np.where(square > 0, half + np.copysign(np.sqrt(np.abs(square)), half), np.inf)
        return np.array([larger, -monic[:, 0] / larger]).T  # the smaller from their product: no cancellation
    companion = np.zeros((count, order, order))
    companion[:, 1:, :-1] = np.eye(order - 1)
    companion[:, 0] = monic[:, ::-1]
    values = np.linalg.eigvals(companion)
    return np.where(np.abs(values.imag) < 1e-6, values.real, 0.0)


def turning_points(c: Array) -> Array:
    """Where each polynomial can have an extreme on [0, 1]."""
    size = c.shape[-1]
    slope = (c[..., 1:] * _ORDERS[: size - 1]).reshape(-1, size - 1)
    t: Array = np.zeros((len(slope), size))
    t[:, 1], t[:, 2:] = 1.0, roots(slope)
    return t.reshape(c.shape)


def candidates(c: Array) -> tuple[Array, Array]:
    """The same places, and its values there."""
    t = turning_points(c)
    return t, evaluate(c, t)


def peaks(values: Array, t: Array, segment: Array, grid: Array, first: Array) -> tuple[Array, Array, Array]:
    """The largest of `values[..., row, place]` in each run of rows that starts at an index in `first`.

    Returns the value, its x, and whether it stands just left of that x. Among values that differ only by
    round-off the first is taken, so that the choice does not hang on the last bit.
    """
    width = values.shape[-1]
    flat = values.reshape(*values.shape[:-2], -1)
    starts = first * width
    top = np.maximum.reduceat(flat, starts, axis=-1)
    order = np.arange(flat.shape[-1])
    run = starts.searchsorted(order, "right") - 1
    level = top - 1e-12 * np.abs(flat).max(axis=-1, keepdims=True)
    chosen = np.minimum.reduceat(np.where(flat >= level[..., run], order, order[-1]), starts, axis=-1)
    local = np.take_along_axis(t.reshape(flat.shape), chosen, axis=-1)
    where = segment[chosen // width]
    return top, grid[where] * (1 - local) + grid[where + 1] * local, local == 1
