"""The independent check: the direct stiffness method, which shares only the model with the printed methods.

A short span beside a long one, or a soft spring, costs a stiffness solution most of a float's digits, so it
works in decimal arithmetic. Timoshenko elements between the load points make it exact.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calcreport.beam.model import (
    Action,
    Beam,
    Couple,
    Curvature,
    Distributed,
    Effect,
    Point,
    Settlement,
    Side,
    positions,
)

DIGITS = 70
_PRECISION = Context(prec=DIGITS)
_ZERO = Decimal(0)
_MOST_MESHES = 16  # that are kept, in case another arrangement has the same load points

Factored = Sequence[tuple[float, Action]]
_Four = tuple[Decimal, Decimal, Decimal, Decimal]  # for an element's w₁, θ₁, w₂ and θ₂


@lru_cache(4096)
def _exact(value: float) -> Decimal:
    """Converting takes longer than most sums, and every arrangement has the same numbers."""
    return Decimal(value)


class _Loading(NamedTuple):
    """Of one element."""

    p1: Decimal  # upward load at each end
    p2: Decimal
    curvature: Decimal


class _Element:
    def __init__(self, beam: Beam, start: float, end: float, freedoms: tuple[int, int, int, int]) -> None:
        span = beam.span_at(start)
        self.start, self.end, self.freedoms = start, end, freedoms
        self.EI, self.shear_flexibility = beam.EI[span], beam.shear_flexibility[span]
        L, EI = _exact(end) - _exact(start), _exact(self.EI)
        phi = 12 * EI * _exact(self.shear_flexibility) / (L * L)
        k = EI / (L * L * L * (1 + phi))
        a, b, near, far = 12 * k, 6 * L * k, (4 + phi) * L * L * k, (2 - phi) * L * L * k
        self.stiffness = ((a, b, -a, b), (b, near, -b, far), (-a, -b, a, -b), (b, far, -b, near))
        # The nodal loads of a load that falls from 1 to 0: where it is 1, and where it is 0.
        f, m = L / (60 * (1 + phi)), L * L / (120 * (1 + phi))
        self._forces = f * (21 + 20 * phi), f * (9 + 10 * phi)
        self._moments = m * (6 + 5 * phi), m * (4 + 5 * phi)

    def nodal_loads(self, loading: _Loading) -> _Four:
        p1, p2, curvature = loading
        (f_near, f_far), (m_near, m_far) = self._forces, self._moments
        restrained = _exact(self.EI) * curvature
        return (
            f_near * p1 + f_far * p2,
            m_near * p1 + m_far * p2 - restrained,
            f_far * p1 + f_near * p2,
            -(m_far * p1 + m_near * p2) + restrained,
        )


class _Mesh:
    """The beam cut at these places, with its equations eliminated, ready for any loads there."""

    def __init__(self, beam: Beam, places: Sequence[float]) -> None:
        self.beam, self.places, hinges = beam, places, set(beam.hinges)
        # A place's freedoms are w, θ on its left and, at a hinge, θ on its right.
        self.first: dict[float, int] = {}
        self.size = 0
        for x in places:
            self.first[x] = self.size
            self.size += 3 if x in hinges else 2
        self.elements = []
        for start, end in pairwise(places):
            w1, w2 = self.first[start], self.first[end]
            theta1 = w1 + 2 if start in hinges else w1 + 1
            self.elements.append(_Element(beam, start, end, (w1, theta1, w2, w2 + 1)))
        self._springs, self._held = self._supports()
        self._rows = self._assembled()
        self._pivots = self._eliminate()

    def _supports(self) -> tuple[dict[int, Decimal], set[int]]:
        """By freedom: the springs' stiffnesses, and those that are held rigidly."""
        springs, held = {}, set()
        for x, support in zip(self.beam.nodes, self.beam.supports):
            for i, holds, flexibility in (
                (self.first[x], support.holds_deflection, support.flexibility),
                (self.first[x] + 1, support.holds_rotation, support.rotational_flexibility),
            ):
                if flexibility:
                    springs[i] = 1 / _exact(flexibility)
                elif holds:
                    held.add(i)
        return springs, held

    def _assembled(self) -> list[dict[int, Decimal]]:
        """The upper triangle of the stiffness matrix, row by row."""
        rows = [{i: self._springs.get(i, _ZERO)} for i in range(self.size)]
        for element in self.elements:
            for local, i in enumerate(element.freedoms):
                for j, entry in zip(element.freedoms[local:], element.stiffness[local][local:]):
                    rows[i][j] = rows[i].get(j, _ZERO) + entry
        return rows

    def _eliminate(self) -> list[Decimal]:
        """Gaussian elimination of the symmetric banded matrix. Takes the pivots out of the rows."""
        rows, pivots = self._rows, []
        for i, row in enumerate(rows):
            pivots.append(row.pop(i))
            if i in self._held:
                continue
            for j, entry in row.items():
                ratio = entry / pivots[i]
                for k, other in row.items():
                    if k >= j:
                        rows[j][k] = rows[j].get(k, _ZERO) - ratio * other
        return pivots

    def displacements(self, loads: Sequence[Decimal], levels: Mapping[int, Decimal]) -> list[Decimal]:
        """`levels` are those of the supports that have settled, by freedom."""
        right, u = list(loads), [_ZERO] * self.size
        for i, level in levels.items():
            right[i] += level * self._springs.get(i, _ZERO)
        for i, row in enumerate(self._rows):
            u[i] = levels.get(i, _ZERO) if i in self._held else right[i] / self._pivots[i]
            if u[i]:
                for j, entry in row.items():
                    right[j] -= entry * u[i]
        for i in reversed(range(self.size)):
            if i not in self._held:
                u[i] -= sum([entry * u[j] for j, entry in self._rows[i].items()]) / self._pivots[i]
        return u


class StiffnessModel:
    """One beam, to be solved under any number of loadings."""

    def __init__(self, beam: Beam) -> None:
        self._beam = beam
        self._meshes: dict[tuple[float, ...], _Mesh] = {}

    def solve(self, actions: Factored) -> StiffnessSolution:
        beam = self._beam
        places = tuple(sorted({*beam.nodes, *beam.hinges, *positions([action for _, action in actions])}))
        with localcontext(_PRECISION):
            if places not in self._meshes:
                if len(self._meshes) >= _MOST_MESHES:
                    self._meshes.clear()
                self._meshes[places] = _Mesh(beam, places)
            return StiffnessSolution(self._meshes[places], actions)


class StiffnessSolution:
    """What `StiffnessModel.solve` finds."""

    def __init__(self, mesh: _Mesh, actions: Factored) -> None:
        self._mesh = mesh
        self._loadings = _loadings(mesh, actions)
        self._nodal = [element.nodal_loads(each) for element, each in zip(mesh.elements, self._loadings)]
        self._applied, levels = _at_places(mesh, actions)
        loads = list(self._applied)
        for element, nodal in zip(mesh.elements, self._nodal):
            for i, load in zip(element.freedoms, nodal):
                loads[i] += load
        self._displacements = mesh.displacements(loads, levels)
        self._starts: dict[int, list[float]] = {}

    def _end_force(self, index: int, local: int) -> Decimal:
        """On one element, at one of its four freedoms."""
        element, u = self._mesh.elements[index], self._displacements
        (w1, theta1, w2, theta2), k = element.freedoms, element.stiffness[local]
        return k[0] * u[w1] + k[1] * u[theta1] + k[2] * u[w2] + k[3] * u[theta2] - self._nodal[index][local]

    def held(self, effect: Effect, node: int) -> float:
        """A reaction or its couple: what the elements and the loads leave for the support at a node."""
        mesh, x = self._mesh, self._mesh.beam.nodes[node]
        freedom, place = mesh.first[x] + (effect == "reaction_couple"), bisect_left(mesh.places, x)
        with localcontext(_PRECISION):
            unbalanced = -self._applied[freedom]
            for index in range(max(place - 1, 0), min(place + 1, len(mesh.elements))):
                if freedom in (freedoms := mesh.elements[index].freedoms):
                    unbalanced += self._end_force(index, freedoms.index(freedom))
        return float(unbalanced)

    def _start(self, index: int) -> list[float]:
        """V, M, w and θ at the start of an element, and its loading. From here on floats lose nothing."""
        if index not in self._starts:
            with localcontext(_PRECISION):
                force, couple = self._end_force(index, 0), self._end_force(index, 1)
            w, theta = (self._displacements[i] for i in self._mesh.elements[index].freedoms[:2])
            self._starts[index] = list(map(float, (force, -couple, w, theta, *self._loadings[index])))
        return self._starts[index]

    def at(self, effect: Effect, x: float, side: Side) -> float:
        """Moment, shear, deflection or rotation just to one side of `x`; inside the beam at its ends."""
        places = self._mesh.places
        index = (bisect_left if side == "left" else bisect_right)(places, x, 1, len(places) - 1) - 1
        element = self._mesh.elements[index]
        V, M, w, theta, p, p2, curvature = self._start(index)
        s, g = x - element.start, (p2 - p) / (element.end - element.start)
        if effect == "shear":
            return V + s * (p + s * g / 2)
        if effect == "rotation":
            return theta + s * (M + s * (V / 2 + s * (p / 6 + s * g / 24))) / element.EI + s * curvature
        gain = s * (V + s * (p / 2 + s * g / 6))
        if effect == "moment":
            return M + gain
        bend = s * s * (M / 2 + s * (V / 6 + s * (p / 24 + s * g / 120))) / element.EI
        return w + s * (theta + s * curvature / 2) + bend - gain * element.shear_flexibility


def _at_places(mesh: _Mesh, actions: Factored) -> tuple[list[Decimal], dict[int, Decimal]]:
    """By freedom: the point loads and couples, and the level of each support that settles."""
    applied, levels = [_ZERO] * mesh.size, dict[int, Decimal]()
    for factor, action in actions:
        if isinstance(action, Point):
            applied[mesh.first[action.x]] -= _exact(factor) * _exact(action.P)
        elif isinstance(action, Couple):
            applied[mesh.first[action.x] + 1] += _exact(factor) * _exact(action.M)
        elif isinstance(action, Settlement):
            i = mesh.first[mesh.beam.nodes[action.node]]
            levels[i] = levels.get(i, _ZERO) - _exact(factor) * _exact(action.value)
    return applied, levels


def _loadings(mesh: _Mesh, actions: Factored) -> list[_Loading]:
    steps = {x: [_ZERO] * 3 for x in mesh.places}  # changes in (p at x = 0, dp/dx, curvature)
    for factor, action in actions:
        if isinstance(action, Distributed) and action.q1 == action.q2:
            changes = {0: -_exact(action.q1)}
        elif isinstance(action, Distributed):
            q1, q2, x1, x2 = map(_exact, (action.q1, action.q2, action.start, action.end))
            slope = (q2 - q1) / (x2 - x1)
            changes = {0: slope * x1 - q1, 1: -slope}
        elif isinstance(action, Curvature):
            changes = {2: _exact(action.value)}
        else:
            continue
        for k, value in changes.items():
            factored = _exact(factor) * value
            steps[action.start][k] += factored
            steps[action.end][k] -= factored
    loadings = []
    p = slope = curvature = _ZERO
    for start, end in pairwise(mesh.places):
        step = steps[start]
        p, slope, curvature = p + step[0], slope + step[1], curvature + step[2]
        loadings.append(_Loading(p + slope * _exact(start), p + slope * _exact(end), curvature))
    return loadings
