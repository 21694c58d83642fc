"""AISC 360 applied to a beam."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache, partial

from calcreport.beam.buckling.segments import Segment
from calcreport.codes.aisc360 import M_c, R_c, V_c
from calcreport.codes.aisc360.member import Member, Steel, write_member
from calcreport.codes.steel.shape import Shape
from calcreport.codes.steps import KEPT, Scratch, amount
from calcreport.design.bearings import Bearing
from calcreport.design.braced import BUCKLING, Group
from calcreport.design.checks import DesignCheck, Resistance, worst_if_any
from calcreport.design.effects import length_named
from calcreport.design.rules import Task, TaskKey
from calcreport.design.steel.aisc360_buckling import ELASTIC, Buckling, elastic_check
from calcreport.design.steel.beams import BEARING, SteelRules, shape_of
from calcreport.design.unbraced import Unbraced, unbraced_lengths
from calcreport.units.dimension import LENGTH

# Setting a clause up takes far longer than using it, and the beams of a job share a few sections.


@lru_cache(KEPT)
def _member_of(shape: Shape, steel: Steel) -> Member:
    return write_member(Scratch(), shape, steel)


@lru_cache(KEPT)
def _bending(member: Member) -> Resistance:
    scratch = Scratch()
    strength = M_c(scratch, member)
    ref = "AISC 360, F2.1" if member.compact else "AISC 360, F3.2"
    return Resistance(float(strength.si), ref, {"F_y": float(member.F_y.si)} | scratch.numbers())


@lru_cache(KEPT)
def _shear(member: Member) -> Resistance:
    scratch = Scratch()
    return Resistance(float(V_c(scratch, member).si), "AISC 360, G2.1", scratch.numbers())


@lru_cache(KEPT)
def _web(member: Member, l_b: float, distance: float, through: bool) -> Resistance:
    scratch = Scratch()
    strength = R_c(scratch, member, amount(l_b, LENGTH, "SI"), amount(distance, LENGTH, "SI"), through)
    ref = "AISC 360, J10.2, J10.3 and J10.5" if through else "AISC 360, J10.2 and J10.3"
    return Resistance(float(strength.si), ref, scratch.numbers())


class Rules(SteelRules):
    scope = "AISC 360, F2, F3 and G2"

    def steel(self, group: Group) -> Steel:
        return Steel(group.material.grade, group.material.E, group.material.fy, self.brief.method)

    @cached_property
    def members(self) -> dict[Group, Member]:
        return {group: _member_of(shape_of(group), self.steel(group)) for group in self.groups}

    def bending_resistance(self, group: Group) -> Resistance:
        return _bending(self.members[group])

    def shear_resistance(self, group: Group) -> Resistance:
        return _shear(self.members[group])

    @cached_property
    def _lengths(self) -> dict[Unbraced, Task]:
        """Each is checked once, though its segment's check asks for it too."""
        return {
            length: cache(partial(self._buckling, length))
            for length in unbraced_lengths(self.beam, self.brief, "AISC 360, F2.2")
        }

    def further_tasks(self) -> dict[TaskKey, Task]:
        found: dict[TaskKey, Task] = {}
        for length, task in self._lengths.items():
            found[f"{BUCKLING}, {length.edges[0]}", length.start, length.end] = task
        for segment in self.segments:
            found[ELASTIC, segment.start, segment.end] = partial(self._elastic, segment)
        return found

    def _buckling(self, length: Unbraced) -> DesignCheck | None:
        """Where the section changes within the length, each is taken for the whole of it."""
        groups = self.groups_between(length.start, length.end)
        return worst_if_any(Buckling(self, length, group, self.members[group]).check() for group in groups)

    def _elastic(self, segment: Segment) -> DesignCheck | None:
        """Only where Eq. F1-1 may mislead, and then only if this is worse than any length by F2."""
        signs = [
            any(self.envelope.largest("moment", span, sense) for span in segment.spans) for sense in (1, -1)
        ]
        if not (segment.top or segment.bottom) or not all(signs):
            return None
        elastic = elastic_check(self, segment, self.members[self.group_of(segment.spans[0])])
        within = (
            task for at, task in self._lengths.items() if at.start < segment.end and at.end > segment.start
        )
        by_F2 = worst_if_any(task() for task in within)
        if elastic and by_F2 and elastic.utilisation <= by_F2.utilisation:
            return None
        return elastic

    def bearing(self, bearing: Bearing, group: Group) -> DesignCheck | None:
        member = self.members[group]
        from_end = min(bearing.from_end, 2 * float(member.d.si))  # beyond d, J10 makes no difference
        found = _web(member, bearing.length or 0.0, from_end, bearing.through)
        return bearing.check(BEARING, self.ultimate, found, group.spans[0], bearing)

    def not_checked(self) -> Iterator[str]:
        yield from super().not_checked()
        yield "flange local bending and web sidesway buckling (J10.1, J10.4)"
        yield "ponding"

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if self.segments:
            yield "Section F2 takes no account of load height."

    def warnings(self) -> Iterator[str]:
        """Where the height of the load, which Section F2 ignores, uses up the margin against buckling."""
        yield from super().warnings()
        if self.brief.load_level == "centre" or not self.segments:
            return
        needed = 1 / 0.9 if self.brief.method == "LRFD" else 1.67
        alpha_cr, segment = min(
            ((self._least_alpha_cr(s), s) for s in self.segments), key=lambda pair: pair[0]
        )
        if alpha_cr < needed:
            yield (
                f"With the loads on the {self.brief.load_level} flange and free to move sideways with it, "
                f"{length_named(self.beam, segment.start, segment.end)} buckles elastically at "
                f"{alpha_cr:.2f} times the design loads, where {needed:.2f} is needed. Section F2 does not "
                "show that: brace the beam at its loads, or choose a wider section."
            )

    def _least_alpha_cr(self, segment: Segment) -> float:
        worst = self.least_stable(segment)
        return round(1 / worst.utilisation, 9) if worst.utilisation else math.inf
