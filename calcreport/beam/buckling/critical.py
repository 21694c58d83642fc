"""The factor α_cr on a segment's loads at which it buckles sideways.

The shear centre moves sideways by u and the section twists by φ, so a point at height z moves by u + z·φ.
The segment buckles when, for some u and φ, the loads' work reaches the strain energy:

    α_cr · [∫ (q·z·φ² − 2·M·φ·u″) dx + Σ P·z·φ²]  =  ∫ (EI_z·u″² + GI_t·φ′² + EI_w·φ″²) dx

With finite elements that is the eigenvalue problem α_cr·G·a = K·a.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcreport.beam.analysis import Analysis
from calcreport.beam.buckling.elements import NEAREST, Curve, integration_points, subdivided, with_places
from calcreport.beam.buckling.segments import Segment
from calcreport.beam.job import Job
from calcreport.beam.model import Couple, Distributed, Point
from calcreport.beam.piecewise import Array, Piecewise
from calcreport.errors import Refusal

ELEMENTS_BETWEEN_FORKS = 3  # at least; twice as many where a flange is held all along
MOST_ELEMENTS = 150
_STABLE = 1e-9  # a smaller 1/α_cr is round-off
_MOST_ENTRIES = 2_000_000  # of the matrices that are solved in one batch


@dataclass(frozen=True)
class LateralSection:
    """A span's stiffnesses out of plane. Heights count upward from the shear centre."""

    EIz: float
    GIt: float
    EIw: float
    top: float  # where the top flange is held
    bottom: float
    load_height: float


class Mode(NamedTuple):
    """A buckled shape, scaled so that the flange that moves most moves by 1."""

    x: Array
    u: Array
    phi: Array


class Stability:
    """One segment of an analysed beam. `sections` has an entry for each span of the beam."""

    def __init__(self, analysis: Analysis, segment: Segment, sections: Sequence[LateralSection]) -> None:
        job, grid = analysis.job, analysis.members.grid
        self._segment, self._job, self._sections = segment, job, sections
        nodes = _mesh(job, segment)
        middles = (nodes[:-1] + nodes[1:]) / 2
        self._shapes = _Shapes(segment, nodes, *self._along(middles, "top", "bottom", "EIw"))

        inner = grid[(grid > segment.start) & (grid < segment.end)]
        x, dx = integration_points(np.array(sorted({*nodes.tolist(), *inner.tolist()})))
        x_P, P = _point_loads(job, segment)
        u, phi = self._shapes.at(np.concatenate([x, x_P]))
        twist_at_loads, u, phi = phi[0], u[:, : len(x)], phi[:, : len(x)]
        EIz, GIt, EIw, z = self._along(x, "EIz", "GIt", "EIw", "load_height")
        K = _integral(u[2], EIz * dx, u[2]) + _integral(phi[1], GIt * dx, phi[1])
        K += _integral(phi[2], EIw * dx, phi[2])
        # In freedoms that make K the unit matrix, 1/α_cr is the largest eigenvalue of G.
        self._to_freedoms = np.linalg.inv(np.linalg.cholesky(K)).T
        self._curvature, self._twist_at_loads = u[2] @ self._to_freedoms, twist_at_loads @ self._to_freedoms
        self._twist = self._twist_at_loads[: len(x)]

        # What each part of the loads brings, [part, place].
        self._M_dx = analysis.response.fields["moment"].at(x) * dx
        q = _intensity(analysis.response.fields["shear"], x)
        own_weight_lowered = _own_weight(job, x) * np.minimum(z, 0.0) if z.min() < 0 else 0.0
        z_P = [self._height_of_point_load(place) for place in x_P]
        self._load_times_height = np.concatenate([(q * z - own_weight_lowered) * dx, P * z_P], axis=1)

    def alpha_cr(self, factors: Array, at_shear_centre: bool = False) -> Array:
        """For each row of `factors[row, part]`; infinite where no multiple of those loads buckles it."""
        batch = max(1, _MOST_ENTRIES // self._twist_at_loads.size)
        largest = np.zeros(len(factors))
        for first in range(0, len(factors), batch):
            G = self._work(factors[first : first + batch], at_shear_centre)
            largest[first : first + batch] = np.linalg.eigvalsh(G)[:, -1]
        return np.where(largest > _STABLE, 1 / np.maximum(largest, _STABLE), np.inf)

    def mode(self, factors: Array, points: int = 121) -> Mode:
        """The shape in which the segment buckles under one arrangement `factors[part]`."""
        _, vectors = np.linalg.eigh(self._work(factors[None], at_shear_centre=False)[0])
        x = np.linspace(self._segment.start, self._segment.end, points)
        u, phi = (curve[0] @ self._to_freedoms @ vectors[:, -1] for curve in self._shapes.at(x))
        heights = self._along(x, "top", "bottom")
        flanges = (u + heights * phi).ravel()
        sizes = np.abs(flanges)
        most = flanges[np.argmax(sizes >= (1 - 1e-6) * sizes.max())]  # the first of equals
        return Mode(x, u / most, phi / most)

    def _work(self, factors: Array, at_shear_centre: bool) -> Array:
        """G for each row of factors."""
        acting = np.asarray(factors.any(axis=0))
        if 0 < acting.sum() < len(factors):  # G is linear in the loads, and there are fewer parts than rows
            of_parts = self._work(np.eye(len(acting))[acting], at_shear_centre)
            return (factors[:, acting] @ of_parts.reshape(len(of_parts), -1)).reshape(-1, *of_parts.shape[1:])
        bending = _integral(self._twist, factors @ self._M_dx, self._curvature)
        G = -(bending + bending.transpose(0, 2, 1))
        if not at_shear_centre:
            G += _integral(self._twist_at_loads, factors @ self._load_times_height, self._twist_at_loads)
        return np.asarray(G)

    def _along(self, x: Array, *names: str) -> Array:
        """`[name, place]`: these properties of the section at each place."""
        spans = self._segment.spans
        inner_nodes = np.array(self._job.beam.nodes[spans[0] + 1 : spans[-1] + 1])
        by_span = np.array([[getattr(self._sections[span], name) for span in spans] for name in names])
        return by_span[:, inner_nodes.searchsorted(x, "right")]

    def _height_of_point_load(self, x: float) -> float:
        """Where the section changes, the higher of the two."""
        nodes = self._job.beam.nodes
        touched = [span for span in self._segment.spans if nodes[span] <= x <= nodes[span + 1]]
        return max(self._sections[span].load_height for span in touched)


def _integral(f: Array, weight: Array, g: Array) -> Array:
    """∫ fᵢ·weight·gⱼ dx for every i and j, from `f[place, i]`, `weight[…, place]` and `g[place, j]`."""
    return np.asarray((f.T * weight[..., None, :]) @ g)


class _Shapes:
    """The shapes u and φ that the segment's restraints allow. The flanges and EI_w are by element."""

    def __init__(self, segment: Segment, nodes: Array, top: Array, bottom: Array, EIw: Array) -> None:
        self._segment, self._nodes = segment, nodes
        self._top, self._bottom = top, bottom
        self._held_height = None  # of a flange that is held all along, which leaves only φ free
        if segment.top == "continuous":
            self._held_height = self._top
        elif segment.bottom == "continuous":
            self._held_height = self._bottom

        # A section that does not warp has nothing to keep φ′ continuous.
        self._is_smooth = self._held_height is not None or bool(EIw.all())
        kinks = segment.hinges if self._is_smooth else set(nodes.tolist())
        self._u = Curve(nodes, segment.hinges, np.ones(len(nodes) - 1))
        # The flanges run on where the depth changes.
        self._phi = Curve(nodes, kinks, self._top - self._bottom)
        self._free_u, self._free_phi = self._free_shapes()

    def at(self, x: Array) -> tuple[Array, Array]:
        """u and φ under a unit of each freedom, as `[derivative, place, freedom]`."""
        phi = self._phi.at(x) @ self._free_phi
        if self._held_height is not None:
            return -self._held_height[self._phi.element_at(x), None] * phi, phi
        return self._u.at(x) @ self._free_u, phi

    def _node(self, x: float) -> int:
        return int(np.abs(self._nodes - x).argmin())

    def _free_shapes(self) -> tuple[Array, Array]:
        """The freedoms of the curves u and φ (rows) in terms of those that the restraints leave (columns)."""
        segment, u, phi = self._segment, self._u, self._phi
        each, is_free = np.eye(u.size + phi.size), np.ones(u.size + phi.size, dtype=bool)
        u_from, phi_from = each[: u.size], each[u.size :]
        u_is_free, phi_is_free = is_free[: u.size], is_free[u.size :]
        for node in map(self._node, segment.forks):
            u_is_free[u.value[node]] = phi_is_free[phi.value[node]] = False
        for node in map(self._node, segment.clamped):
            u_is_free[u.slope_left[node]] = u_is_free[u.slope_right[node]] = False
            if self._is_smooth:
                phi_is_free[phi.slope_left[node]] = phi_is_free[phi.slope_right[node]] = False
        if self._held_height is not None:
            u_is_free[:] = False
        for node, heights in self._flanges_held().items():
            u_is_free[u.value[node]] = False
            u_from[u.value[node]] -= heights[0] * phi_from[phi.value[node]]  # u + z·φ = 0
            if len(heights) > 1:
                phi_is_free[phi.value[node]] = False
        return u_from[:, is_free], phi_from[:, is_free]

    def _flanges_held(self) -> dict[int, list[float]]:
        """The heights at which each node is held. Where the depth changes, the shallower section's count."""
        held: dict[int, list[float]] = {}
        for flange, heights in ((self._segment.top, self._top), (self._segment.bottom, self._bottom)):
            if flange != "continuous":
                for node in set(map(self._node, flange)):
                    held.setdefault(node, []).append(min(heights[max(node - 1, 0) : node + 1], key=abs))
        return held


def _mesh(job: Job, segment: Segment) -> Array:
    """Nodes wherever the buckled shape is not smooth, and enough between for four digits of α_cr."""
    start, end, length = segment.start, segment.end, segment.length
    ends = sorted({start, *segment.forks, end})
    braces = [x for flange in (segment.top, segment.bottom) if flange != "continuous" for x in flange]
    changes = [job.beam.nodes[span] for span in segment.spans[1:]]
    nodes = with_places({*ends, *segment.hinges}, [*braces, *changes], NEAREST * length)

    actions = [action for part in job.parts for action in part.actions]
    loaded = {action.x for action in actions if isinstance(action, Point | Couple) and start < action.x < end}
    # With one flange held, the other buckles in a short wave where it is compressed.
    count = ELEMENTS_BETWEEN_FORKS * (2 if "continuous" in (segment.top, segment.bottom) else 1)
    mesh: list[float] = []
    for left, right in pairwise(ends):
        between = [x for x in nodes if left <= x <= right]
        between = with_places(between, sorted(x for x in loaded if left < x < right), (right - left) / 25)
        mesh += subdivided(between, (right - left) / count)[:-1]
    if len(mesh) > MOST_ELEMENTS:
        names = job.beam.names
        raise Refusal(
            ("design", "top_restraint"),
            f"the length from {names[segment.spans[0]]} to {names[segment.spans[-1] + 1]} buckles as one, "
            f"and needs {len(mesh)} elements where the limit is {MOST_ELEMENTS}; hold both flanges at its "
            'hinges, or give a closely held flange as "continuous"',
        )
    return np.array([*mesh, end])


def _intensity(shear: Piecewise, x: Array) -> Array:
    """`[part, place]`: the downward load q = −dV/dx."""
    slope = shear.c[..., 1:] * np.arange(1, shear.c.shape[-1]) / np.diff(shear.grid)[:, None]
    return -Piecewise(shear.grid, slope).at(x)


def _own_weight(job: Job, x: Array) -> Array:
    """`[part, place]`: the share of q that is the beam's own weight, which cannot hang below its centroid."""
    by_case = {case.name: np.zeros(len(x)) for case in job.cases}
    for load in job.loads:
        for line in load.actions:
            if load.kind == "self_weight" and isinstance(line, Distributed):
                by_case[load.case] += np.where((x > line.start) & (x < line.end), line.q1, 0.0)
    span = np.searchsorted(job.beam.nodes, x) - 1
    weight = np.zeros((len(job.parts), len(x)))
    for row, part in zip(weight, job.parts):
        if part.kind == "whole":
            row[:] = by_case[part.case]
        elif part.kind == "span":
            row[:] = np.where(span == part.index, by_case[part.case], 0.0)
    return weight


def _point_loads(job: Job, segment: Segment) -> tuple[Array, Array]:
    """The places of the point loads on the segment, and the force `[part, place]` at each."""
    forces: dict[float, Array] = {}
    for index, part in enumerate(job.parts):
        for action in part.actions:
            if isinstance(action, Point) and segment.start <= action.x <= segment.end:
                forces.setdefault(action.x, np.zeros(len(job.parts)))[index] += action.P
    return np.array(list(forces)), np.array(list(forces.values())).reshape(-1, len(job.parts)).T
