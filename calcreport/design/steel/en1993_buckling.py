"""Lateral-torsional buckling to EN 1993-1-1, 6.3.2: one segment, under its worst arrangement."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from calcreport.beam.arrangements import moment_range, worst_with_values
from calcreport.beam.buckling.segments import Segment
from calcreport.beam.job import Part
from calcreport.beam.model import Couple, Distributed, Point
from calcreport.beam.piecewise import Array
from calcreport.codes.en1993 import buckling as clause
from calcreport.codes.en1993.member import Member
from calcreport.codes.steps import Values
from calcreport.design.braced import BUCKLING, Group
from calcreport.design.checks import DesignCheck
from calcreport.design.effects import length_named, side_of, spans_between
from calcreport.design.steel import en1993_clauses as clauses
from calcreport.design.steel.beams import LOAD_HEIGHTS, SteelRules

Diagram = Literal["linear", "point", "distributed"]


@dataclass(eq=False)
class Buckling:
    """The spans of one section in a segment. Of several, each is checked with the segment's α_cr."""

    rules: SteelRules
    given: Segment
    group: Group
    member: Member
    unrestrained: bool = False  # whether the restraints to one flange are ignored

    @cached_property
    def segment(self) -> Segment:
        return replace(self.given, top=(), bottom=()) if self.unrestrained else self.given

    @cached_property
    def method(self) -> clause.Method:
        return clause.method_for(self.member, self.rules.brief.buckling)

    @property
    def is_prismatic(self) -> bool:
        return len(self.rules.groups_between(self.segment.start, self.segment.end)) == 1

    @cached_property
    def has_k_c(self) -> bool:
        """k_c is defined for one section between two forks, with nothing in between."""
        return self.method == "rolled" and self.segment.is_plain and self.is_prismatic

    @property
    def load_height(self) -> float:
        return LOAD_HEIGHTS[self.rules.brief.load_level] * float(self.member.h.si)

    @property
    def yardstick(self) -> tuple[float, float]:
        """The length that the closed form is for: the longest between two forks, or else the whole."""
        segment = self.segment
        lengths = list(pairwise(segment.forks)) or [(segment.start, segment.end)]
        return max(lengths, key=lambda ends: round(ends[1] - ends[0], 9))

    @cached_property
    def _M_cr_0(self) -> Array:
        start, end = self.yardstick
        return clauses.closed_form(self.member).run(L=end - start)["M_cr_0"]

    def _largest_moments(self, factors: Array) -> tuple[Array, Array]:
        """For each row, the size of the largest moment in this section's spans, and its x."""
        beam, start, end = self.rules.beam, self.segment.start, self.segment.end
        ranges = [
            moment_range(
                self.rules.analysis, factors, max(start, beam.nodes[span]), min(end, beam.nodes[span + 1])
            )
            for span in spans_between(beam, start, end)
            if span in self.group.spans
        ]
        if len(ranges) == 1:
            return ranges[0].size, ranges[0].x
        sizes = np.array([found.size for found in ranges])
        first = (sizes >= sizes.max(axis=0) * (1 - 1e-12)).argmax(axis=0)
        return sizes.max(axis=0), np.array([found.x for found in ranges])[first, np.arange(len(factors))]

    def _values(self, factors: Array) -> Values:
        """For each row: the clause's steps, with the `demand`, its `x` and the `limit`.

        A row that cannot buckle has no demand.
        """
        M_Ed, x = self._largest_moments(factors)
        stability, M_cr_0 = self.rules.stability(self.segment), self._M_cr_0
        alpha_cr = stability.alpha_cr(factors)
        buckles = np.isfinite(alpha_cr) & (
            M_Ed > min(outcome.zero("moment") for outcome in self.rules.ultimate)
        )
        unknowns = {"M_cr": np.where(buckles, alpha_cr, 1.0) * np.where(buckles, M_Ed, 1.0)}
        if self.has_k_c:
            centred = stability.alpha_cr(factors, at_shear_centre=True) if self.load_height else alpha_cr
            unknowns["C_1"] = np.where(buckles, centred, M_cr_0) * np.where(buckles, M_Ed, 1.0) / M_cr_0
            if self.member.annex != "UK":
                unknowns["k_c_tab"] = self._table_6_6(factors)
        steps = clauses.buckling_resistance(self.member, self.method, self.has_k_c).run(**unknowns)
        found = {"demand": np.where(buckles, M_Ed, 0.0), "x": x, "limit": steps["M_b_Rd"]}
        return {"M_cr_0": M_cr_0} | steps | {"alpha_cr": alpha_cr} | found

    def end_moments(self, factors: Array) -> Array:
        """`[row, end]`"""
        response, segment = self.rules.analysis.response, self.segment
        ends = np.hstack([response.at("moment", segment.start), response.at("moment", segment.end, "left")])
        return np.asarray(factors @ ends)

    def diagrams(self, factors: Array) -> list[Diagram]:
        """For each row, the kind of moment diagram that its loads give the segment."""
        found: list[Diagram] = []
        for row in factors:
            kinds = {kind for kind, factor in zip(self._diagram_of_part, row) if factor}
            found.append(
                "distributed" if "distributed" in kinds else "point" if "point" in kinds else "linear"
            )
        return found

    @cached_property
    def _diagram_of_part(self) -> list[Diagram]:
        beam, start, end = self.rules.beam, self.segment.start, self.segment.end
        jumps = any(
            start < x < end and support.holds_rotation for x, support in zip(beam.nodes, beam.supports)
        )
        return [
            "distributed" if jumps else _diagram(part, start, end) for part in self.rules.analysis.job.parts
        ]

    def _table_6_6(self, factors: Array) -> Array:
        left, right = self.end_moments(factors).T
        psi = left * right / np.maximum(np.maximum(left**2, right**2), np.finfo(float).tiny)
        linear = clauses.linear_diagram().run(psi=psi)["k_c_tab"]
        loaded = {"distributed": clause.K_C_DISTRIBUTED, "point": clause.K_C_POINT}
        return np.array([loaded.get(kind, value) for kind, value in zip(self.diagrams(factors), linear)])

    def utilisations(self, factors: Array) -> Array:
        values = self._values(factors)
        return np.asarray(values["demand"] / values["limit"])

    def check(self) -> DesignCheck | None:
        """None where no arrangement can buckle the segment."""
        rules, start, end = self.rules, self.segment.start, self.segment.end
        worst, values = worst_with_values(rules.analysis, rules.ultimate, start, end, self._values)
        if worst.utilisation <= 0:
            return None
        demand, x, limit = (values.pop(name) for name in ("demand", "x", "limit"))
        return DesignCheck(
            kind="buckling",
            title=BUCKLING,
            where=length_named(rules.beam, start, end),
            effect="moment",
            combination=worst.outcome.name,
            arrangement=worst.factors,
            x=x,
            side=side_of(rules.analysis, worst.factors, x, demand, start),
            extent=(start, end),
            demand=demand,
            limit=limit,
            ref="EN 1993-1-1, 6.3.2.3" if self.method == "rolled" else "EN 1993-1-1, 6.3.2.2",
            values=values,
            span=self.group.spans[0],
            subject=self,
        )


def _diagram(part: Part, start: float, end: float) -> Diagram:
    """A couple, which Table 6.6 does not show, counts with the loads that it treats least favourably."""
    found: Diagram = "linear"
    for action in part.actions:
        if (
            isinstance(action, Distributed)
            and action.start < end
            and action.end > start
            and (action.q1 or action.q2)
        ):
            return "distributed"
        if isinstance(action, Couple) and start < action.x < end and action.M:
            return "distributed"
        if isinstance(action, Point) and start < action.x < end and action.P:
            found = "point"
    return found
