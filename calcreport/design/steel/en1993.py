"""EN 1993-1-1 applied to a beam."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from calcreport.beam.arrangements import worst_with_values
from calcreport.beam.buckling.segments import Bracing, Segment, effective
from calcreport.beam.model import SIDES
from calcreport.beam.piecewise import Array
from calcreport.codes.en1993.member import Member, Steel
from calcreport.codes.grades import grade_of
from calcreport.codes.steps import Values
from calcreport.design.bearings import Bearing
from calcreport.design.braced import BUCKLING, Group
from calcreport.design.checks import DesignCheck, Resistance, worst_if_any
from calcreport.design.effects import supports_of
from calcreport.design.rules import Task, TaskKey
from calcreport.design.steel import en1993_clauses as clauses
from calcreport.design.steel.beams import BEARING, SteelRules, shape_of
from calcreport.design.steel.en1993_buckling import Buckling
from calcreport.design.steel.en1993_high_shear import BENDING_SHEAR, HighShear

_LEVELS = {"top": "on the top flange", "centre": "at the shear centre", "bottom": "on the bottom flange"}


class Rules(SteelRules):
    scope = "EN 1993-1-1, 6.2 and 6.3.2"

    @property
    def counted_bracing(self) -> Bracing:
        """The eigenvalue ignores a restraint that is very close to another."""
        return effective(self.beam, self.bracing)

    def steel(self, group: Group) -> Steel:
        material = group.material
        G = material.shear_modulus or grade_of("EN 1993-1-1", material.grade).G
        annex, factors = self.brief.annex or "", self.brief.factors
        return Steel(material.grade, material.E, G, material.fy, annex, factors)

    @cached_property
    def members(self) -> dict[Group, Member]:
        return {group: clauses.member_of(shape_of(group), self.steel(group)) for group in self.groups}

    def bending_resistance(self, group: Group) -> Resistance:
        return clauses.bending(self.members[group])

    def shear_resistance(self, group: Group) -> Resistance:
        return clauses.shear(self.members[group])

    def further_tasks(self) -> dict[TaskKey, Task]:
        found: dict[TaskKey, Task] = {}
        for span in range(len(self.beam.lengths)):
            found[BENDING_SHEAR, *self.extent(span)] = HighShear(
                self, self.members[self.group_of(span)], span
            ).check
        for segment in self.segments:
            found[BUCKLING, segment.start, segment.end] = partial(self._buckling, segment)
        return found

    def _buckling(self, segment: Segment) -> DesignCheck | None:
        """A restraint to one flange rules out the factor f, so it is ignored where f is worth more."""
        groups = self.groups_between(segment.start, segment.end)
        held = worst_if_any(Buckling(self, segment, group, self.members[group]).check() for group in groups)
        bare = Buckling(self, segment, groups[0], self.members[groups[0]], unrestrained=True)
        if held and not segment.is_plain and bare.has_k_c and held.values["chi_LT"] < 1:
            if bare.utilisations(held.arrangement[None])[0] >= held.utilisation:
                return held  # already worse under this arrangement, so its worst need not be sought
            other = bare.check()
            if other and other.utilisation < held.utilisation:
                return other
        return held

    def end_distance(self, bearing: Bearing, group: Group) -> float | None:
        """c, from the bearing to the end of the beam; None where that is further than the section is deep."""
        c = max(bearing.from_end - (bearing.length or 0.0) / 2, 0.0)
        return c if c < group.section.sizes["h"] else None

    def bearing(self, bearing: Bearing, group: Group) -> DesignCheck | None:
        c = self.end_distance(bearing, group)
        web = clauses.web(self.members[group], bearing.length or 0.0, c, bearing.through)
        moments = np.hstack([self.analysis.response.at("moment", bearing.x, side) for side in SIDES])
        zero = min(outcome.zero("moment") for outcome in self.ultimate)

        def values_of(factors: Array) -> Values:
            M_Ed = np.abs(factors @ moments).max(axis=1)
            steps = web.run(M_Ed=np.where(M_Ed > zero, M_Ed, 0.0))
            return steps | {"demand": bearing.force(factors), "limit": steps["F_M_Rd"]}

        worst, values = worst_with_values(
            self.analysis, self.ultimate, bearing.start, bearing.end, values_of, with_ends=True
        )
        force, limit, sizes = values.pop("demand"), values.pop("limit"), np.abs(worst.factors @ moments)
        if force <= worst.outcome.zero("reaction"):
            return None
        return DesignCheck(
            kind="bearing",
            title=BEARING,
            where=bearing.where,
            effect="reaction",
            combination=worst.outcome.name,
            arrangement=worst.factors,
            x=bearing.x,
            side="left" if sizes[SIDES.index("left")] >= sizes.max() * (1 - 1e-9) and bearing.x else "right",
            extent=(bearing.start, bearing.end),
            demand=force,
            limit=limit,
            ref="EN 1993-1-5, 6 and 7.2" if limit < values["F_Rd"] else "EN 1993-1-5, 6",
            values=values,
            span=group.spans[0],
            subject=bearing,
        )

    def not_checked(self) -> Iterator[str]:
        yield from super().not_checked()
        beam = self.beam
        for group in self.groups:
            # L_e is at least a quarter of the span: EN 1993-1-5, Figure 3.1.
            shortest = min(beam.lengths[span] for span in group.spans) / (4 if len(beam.lengths) > 1 else 1)
            if not shape_of(group).rolled and shape_of(group).values["b"] / 2 >= shortest / 50:
                yield "shear lag (EN 1993-1-5, 3)"
                break

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        counted, given, supports = self.counted_bracing, self.bracing, supports_of(self.beam)
        for kept, asked in ((counted.top, given.top), (counted.bottom, given.bottom)):
            if asked != "continuous" and len({*supports, *kept}) < len({*supports, *asked}):
                yield "A restraint very close to a support, or to another restraint, is ignored."
                break
        if self.segments:
            yield f"The loads, upward ones too, act {_LEVELS[self.brief.load_level]}."
        if any(segment.clamped for segment in self.segments):
            yield "A cantilever's root is fixed against sideways bending and warping too."
