"""The exact diagrams that follow from a method's end moments and joint deflections."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calcreport.beam.members import Members, SimpleSpans
from calcreport.beam.model import Effect, Side
from calcreport.beam.piecewise import Array, Piecewise, integrated

FIELDS: tuple[Effect, ...] = ("moment", "shear", "deflection", "rotation")
SUPPORT_EFFECTS: tuple[Effect, ...] = ("reaction", "reaction_couple")
_STEPS = np.linspace(0.0, 1.0, 7) ** np.arange(6)[:, None]  # [power, place]


@dataclass(frozen=True)
class Response:
    """Effects of several columns of loads. `rotation` is that of the cross-section."""

    fields: dict[Effect, Piecewise]
    supports: dict[Effect, Array]  # [column, node]
    nodes: Array
    _at_nodes: dict[tuple[Effect, Side], Array] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def _node_at(self) -> dict[float, int]:
        return {x: node for node, x in enumerate(self.nodes.tolist())}

    def at(self, effect: Effect, x: ArrayLike, side: Side = "right") -> Array:
        """Values `[column, place]`. Beyond the beam's ends moment and shear are 0."""
        if isinstance(x, float):
            node = self._node_at.get(x)
            if node is not None:
                return self.at_nodes(effect, side)[:, node, None].copy()
            if effect in self.fields:
                return self.fields[effect].at(x, side)
        places = np.array(x, dtype=float, ndmin=1)
        if effect in self.supports:
            return self.supports[effect][:, self.nodes.searchsorted(places)]
        return self._inside(effect, places, side)

    def at_nodes(self, effect: Effect, side: Side = "right") -> Array:
        """`[column, node]`, which every case and combination asks for. It is shared: do not change it."""
        if effect in self.supports:
            return self.supports[effect]
        if (effect, side) not in self._at_nodes:
            self._at_nodes[effect, side] = self._inside(effect, self.nodes, side)
        return self._at_nodes[effect, side]

    def samples(self, effect: Effect) -> Array:
        """`[column, place]` at even steps along each segment: more of them than a field has roots there."""
        c = self.fields[effect].c
        return np.asarray(c.reshape(-1, c.shape[-1]) @ _STEPS[: c.shape[-1]]).reshape(len(c), -1)

    def _inside(self, effect: Effect, places: Array, side: Side) -> Array:
        values = self.fields[effect].at(places, side)
        if effect in ("moment", "shear"):
            end = self.nodes[0] if side == "left" else self.nodes[-1]
            values[:, places == end] = 0.0
        return values

    def combined(self, weights: Array) -> Response:
        """One column for each row of `weights`."""
        return Response(
            {effect: curves.combined(weights) for effect, curves in self.fields.items()},
            {effect: weights @ values for effect, values in self.supports.items()},
            self.nodes,
        )


def internal_forces(members: Members, spans: SimpleSpans, ends: Array) -> tuple[Array, Array]:
    """Moment and shear: the simple spans' diagrams plus those of the end moments `[end, column, member]`."""
    gradient = ((ends[1] - ends[0]) / members.length)[:, members.member]
    moment, shear = spans.moment.copy(), spans.shear.copy()
    moment[..., 0] += ends[0][:, members.member] + gradient * members.offset
    moment[..., 1] += gradient * members.h
    shear[..., 0] += gradient
    return moment, shear


def respond(
    members: Members, spans: SimpleSpans, ends: Array, deflections: Array, reactions: Array, couples: Array
) -> Response:
    """Integrate θ′ = M/EI + κ and w′ = θ − V/(G·A_s) along each member, between its joints' deflections."""
    member, h = members.member, members.h
    moment, shear = internal_forces(members, spans, ends)
    rotation = integrated(moment, h / members.EI[member])
    rotation[..., 1] += spans.curvature * h
    rotation[..., 0] = members.running(rotation.sum(axis=2))
    deflection = integrated(rotation, h)
    if members.beam.shear_deformation:
        deflection[..., :4] -= integrated(shear, h * members.shear_flexibility[member])
    rise = deflection.sum(axis=2)
    # So far each member starts level and at 0: lift and turn it to meet its joints.
    turn = ((deflections[:, 1:] - deflections[:, :-1] - members.summed(rise)) / members.length)[:, member]
    rotation[..., 0] += turn
    deflection[..., 0] = deflections[:, member] + members.running(rise) + turn * members.offset
    deflection[..., 1] += turn * h
    fields = (Piecewise(members.grid, c) for c in (moment, shear, deflection, rotation))
    supports = dict(zip(SUPPORT_EFFECTS, (reactions, couples)))
    return Response(dict(zip(FIELDS, fields)), supports, members.joints[members.node_joint])
