"""Lateral-torsional buckling to AISC 360, F2.2: the unbraced lengths, each under its worst arrangement."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcreport.beam.arrangements import moment_range, moments_at, worst_with_values
from calcreport.beam.buckling.segments import Segment
from calcreport.beam.model import SIDES
from calcreport.beam.piecewise import Array
from calcreport.codes.aisc360 import flexure
from calcreport.codes.aisc360.member import Member
from calcreport.codes.steps import MOMENT, Scratch, Values, amount
from calcreport.design.braced import BUCKLING, Group
from calcreport.design.checks import DesignCheck
from calcreport.design.effects import length_named, side_of
from calcreport.design.steel.beams import SteelRules
from calcreport.design.unbraced import Unbraced
from calcreport.formulas.expr import Expr, lifted
from calcreport.units.dimension import LENGTH

ELASTIC = "Elastic buckling"

_QUARTERS = {"M_A": 0.25, "M_B": 0.5, "M_C": 0.75}


def quarter_points(length: Unbraced) -> dict[str, float]:
    return {name: length.start + (length.end - length.start) * share for name, share in _QUARTERS.items()}


def why_uniform(length: Unbraced) -> str:
    """Why C_b is 1; empty where Eq. F1-1 applies."""
    if length.is_overhang:
        return "a cantilever"
    return "a length with a hinge" if length.has_hinge else ""


@dataclass(eq=False)
class Buckling:
    """One length, taken to be of one section. The demand is the most that compresses the unbraced flange."""

    rules: SteelRules
    length: Unbraced
    group: Group
    member: Member

    @cached_property
    def _clause(self) -> tuple[Scratch, Expr]:
        scratch, member, length = Scratch(), self.member, self.length
        moments = [scratch.unknown(name, "N*m") for name in ("M_max", *_QUARTERS)]
        C_b = scratch.keep("C_b", lifted(1)) if why_uniform(length) else flexure.C_b(scratch, *moments)
        L_b = scratch.keep("L_b", amount(length.end - length.start, LENGTH, "SI"))
        M_n = flexure.unbraced(scratch, member, flexure.braced(scratch, member), L_b, C_b)
        return scratch, flexure.flexural_strength(scratch, member, M_n)

    def _values(self, factors: Array) -> Values:
        """For each row: the clause's steps, with the `demand`, its `x` and the `limit`."""
        analysis, length = self.rules.analysis, self.length
        found = moment_range(analysis, factors, length.start, length.end)
        demand, x = found.size, found.x
        if length.edges == ("top",):
            demand, x = found.largest, found.x_largest
        elif length.edges == ("bottom",):
            demand, x = -found.smallest, found.x_smallest
        demand = np.where(demand > 1e-9 * found.size, demand, 0.0)
        sides = [
            np.abs(moments_at(analysis, factors, list(quarter_points(length).values()), s)) for s in SIDES
        ]
        scratch, strength = self._clause
        M_max = np.maximum(found.size, np.finfo(float).tiny)
        values = scratch.run(M_max=M_max, **dict(zip(_QUARTERS, np.maximum(*sides).T)))
        return values | {"demand": demand, "x": x, "limit": values[strength.name]}

    def _title(self) -> str:
        """Flanges that are braced differently each have a governing length of their own."""
        edges, brief = self.length.edges, self.rules.brief
        if len(edges) == 1:
            return f"{BUCKLING}, {edges[0]} flange"
        if brief.top_restraint == brief.bottom_restraint:
            return BUCKLING
        return f"{BUCKLING}, either flange"

    def check(self) -> DesignCheck | None:
        """None where the flange is never compressed."""
        rules, length = self.rules, self.length
        worst, values = worst_with_values(
            rules.analysis, rules.ultimate, length.start, length.end, self._values
        )
        demand, x, limit = (values.pop(name) for name in ("demand", "x", "limit"))
        if demand <= worst.outcome.zero("moment"):
            return None
        return DesignCheck(
            kind="buckling",
            title=self._title(),
            where=length_named(rules.beam, length.start, length.end),
            effect="moment",
            combination=worst.outcome.name,
            arrangement=worst.factors,
            x=x,
            side=side_of(rules.analysis, worst.factors, x, demand, length.start),
            extent=(length.start, length.end),
            demand=demand,
            limit=limit,
            ref="AISC 360, F2.2" if self.member.compact else "AISC 360, F3",
            values=values,
            span=self.group.spans[0],
            subject=length,
        )


def elastic_check(rules: SteelRules, segment: Segment, member: Member) -> DesignCheck | None:
    """The segment's largest moment against its eigenvalue, with the loads at the shear centre.

    Eq. F1-1 refers C_b to the largest moment of either sign. Where the flanges are braced differently and the
    moment reverses, it can so flatter the flange with the smaller moment by a factor of two.
    """
    analysis, start, end = rules.analysis, segment.start, segment.end
    worst = rules.least_stable(segment, at_shear_centre=True)
    found = moment_range(analysis, worst.factors[None], start, end)
    demand, x = float(found.size[0]), float(found.x[0])
    if worst.utilisation <= 0 or demand <= worst.outcome.zero("moment"):
        return None
    scratch = Scratch()
    M_cr = scratch.keep("M_cr", amount(demand / worst.utilisation, MOMENT, "SI"))
    strength = flexure.elastic_strength(scratch, member, M_cr)
    return DesignCheck(
        kind="buckling",
        title=ELASTIC,
        where=length_named(rules.beam, start, end),
        effect="moment",
        combination=worst.outcome.name,
        arrangement=worst.factors,
        x=x,
        side=side_of(analysis, worst.factors, x, demand, start),
        extent=(start, end),
        demand=demand,
        limit=float(strength.si),
        ref="Eigenvalue; AISC 360, F1(a)",
        values=scratch.numbers(),
        span=segment.spans[0],
        subject=segment,
    )
