"""EN 1995-1-1 applied to a beam."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from calcreport.beam.analysis import analyse
from calcreport.beam.arrangements import moment_range, worst_with_values
from calcreport.beam.piecewise import Array
from calcreport.beam.sections import Section
from calcreport.codes.en1995 import resistance
from calcreport.codes.en1995.member import K_DEF, Member, Timber, k_mod, write_member
from calcreport.codes.en1995.national import Duration
from calcreport.codes.grades import find_grade
from calcreport.codes.steps import KEPT, Scratch, Values, amount
from calcreport.design.bearings import Bearing, Bearings
from calcreport.design.braced import BUCKLING, SHEAR, SUSPECT, BracedRules, Group
from calcreport.design.checks import DesignCheck, Resistance, worst_if_any
from calcreport.design.effects import Envelope, length_named, side_of
from calcreport.design.rules import Task, TaskKey
from calcreport.design.timber.deflections import FINAL, INSTANTANEOUS, Deflections
from calcreport.design.timber.durations import by_duration, case_durations
from calcreport.design.timber.lengths import Effective, effective_length
from calcreport.design.unbraced import Edge, Unbraced, unbraced_lengths
from calcreport.errors import Refusal
from calcreport.formulas.expr import Expr
from calcreport.units.dimension import LENGTH

BEARING = "Bearing"


@dataclass(frozen=True)
class Subject:
    """What the working of a check of strength needs to know."""

    duration: Duration
    place: Effective | Bearing | None = None


@dataclass(frozen=True)
class Surroundings:
    """Of a bearing, as 6.1.5 asks for them."""

    room: tuple[float, ...]  # on each side where the beam goes on
    l_1: float | None  # from a support to the next bearing or, if there is none, to the far end


def _length(value: float) -> Expr:
    return amount(value, LENGTH, "SI")


def given_modulus(section: Section) -> float | None:
    if not {"W", "W_top", "W_bottom"}.intersection(section.given):
        return None
    return min(section.properties["W_top"], section.properties["W_bottom"])


@lru_cache(KEPT)
def _member_of(b: float, h: float, timber: Timber, plies: int, W: float | None) -> Member:
    W_y = None if W is None else amount(W, LENGTH**3, "SI")
    return write_member(Scratch(), _length(b), _length(h), timber, plies, W_y)


@lru_cache(KEPT)
def _resistance(member: Member, duration: Duration, is_shear: bool) -> Resistance:
    """To shear or to bending."""
    scratch, clause = Scratch(), resistance.V_Rd if is_shear else resistance.M_Rd
    limit = clause(scratch, member, k_mod(scratch, member, duration))
    factor = {"k_cr": float(member.k_cr.si)} if is_shear else {"k_h": float(member.k_h.si)}
    ref = "EN 1995-1-1, 6.1.7" if is_shear else "EN 1995-1-1, 6.1.6"
    return Resistance(float(limit.si), ref, factor | scratch.numbers())


class Rules(BracedRules):
    scope = "EN 1995-1-1, 6.1 and 6.3.3"
    edge = "edge"

    def require_shape(self, span: int, section: Section) -> None:
        if section.shape != "rectangle":
            raise Refusal(
                ("section",),
                f"the section of span {span + 1} is no rectangle, and the rules used ({self.scope}) are for "
                'rectangles; give shape = "rectangle" with b and h',
            )

    @property
    def service_class(self) -> int:
        if self.brief.service_class is None:
            raise Refusal(
                ("design",),
                "service_class is missing, and strength and creep depend on it (EN 1995-1-1, 2.3.1.3); "
                "give 1 for a heated room, 2 under cover, or 3 in the open",
            )
        return self.brief.service_class

    def timber(self, group: Group) -> Timber:
        brief, grade = self.brief, group.material.grade
        if group.material.fy is not None:
            raise Refusal(("material", "fy"), "is a strength of steel; for timber give fm, fv or fc90")
        return Timber(
            grade, brief.annex or "", self.service_class, brief.load_sharing, brief.strengths, brief.factors
        )

    @cached_property
    def members(self) -> dict[Group, Member]:
        found = {}
        for group in self.groups:
            section, timber = group.section, self.timber(group)
            b, h = section.sizes["b"], section.sizes["h"]
            found[group] = _member_of(b, h, timber, section.plies, given_modulus(section))
        return found

    @cached_property
    def durations(self) -> dict[str, Duration]:
        return case_durations(self.analysis.job, self.brief)

    @cached_property
    def _envelopes(self) -> dict[Duration, Envelope]:
        found = by_duration(self.analysis.job, self.ultimate, self.durations)
        return {duration: Envelope(outcomes) for duration, outcomes in found.items()}

    @cached_property
    def bearings(self) -> Bearings:
        return Bearings(self.analysis, self.brief, spreads=False)

    @cached_property
    def deflections(self) -> Deflections:
        return Deflections(self.analysis, K_DEF[self.service_class])

    def of_span(self, title: str, span: int, *senses: int) -> DesignCheck | None:
        return worst_if_any(self.for_each_duration(title, span, senses).values())

    def for_each_duration(
        self, title: str, span: int, senses: tuple[int, ...]
    ) -> dict[Duration, DesignCheck]:
        found = {duration: self._of_span(title, span, senses, duration) for duration in self._envelopes}
        return {duration: check for duration, check in found.items() if check}

    def _of_span(
        self, title: str, span: int, senses: tuple[int, ...], duration: Duration
    ) -> DesignCheck | None:
        is_shear = title == SHEAR
        largest = self._envelopes[duration].largest("shear" if is_shear else "moment", span, *senses)
        if largest is None:
            return None
        found = _resistance(self.members[self.group_of(span)], duration, is_shear)
        return DesignCheck(
            kind="shear" if is_shear else "bending",
            title=title,
            where=f"span {span + 1}",
            effect="shear" if is_shear else "moment",
            combination=largest.outcome.name,
            arrangement=largest.arrangement,
            x=largest.peak.x,
            side=largest.peak.side,
            extent=self.extent(span),
            demand=largest.peak.size,
            limit=found.value,
            ref=found.ref,
            values=found.values,
            span=span,
            subject=Subject(duration),
        )

    def further_tasks(self) -> dict[TaskKey, Task]:
        found: dict[TaskKey, Task] = {}
        for length in unbraced_lengths(self.beam, self.brief, "EN 1995-1-1, Table 6.1"):
            for edge in length.edges:
                found[f"{BUCKLING}, {edge}", length.start, length.end] = partial(self._buckling, length, edge)
        return found

    def tasks(self) -> dict[TaskKey, Task]:
        return super().tasks() | self._deflection_tasks()

    def _deflection_tasks(self) -> dict[TaskKey, Task]:
        found: dict[TaskKey, Task] = {}
        for title in (INSTANTANEOUS, FINAL):
            for span in range(len(self.beam.lengths)):
                member = self.members[self.group_of(span)]
                ratio = float((member.n_fin if title == FINAL else member.n_inst).si)
                found[title, *self.extent(span)] = partial(self.deflections.check, title, span, ratio)
        return found

    def _buckling(self, length: Unbraced, edge: Edge) -> DesignCheck | None:
        """Where the section changes within the length, each is taken for the whole of it."""
        effective = effective_length(self.analysis, self.brief, self.ultimate, length, edge)
        groups = self.groups_between(length.start, length.end)
        return worst_if_any(self._buckling_as(effective, g, d) for d in self._envelopes for g in groups)

    def _buckling_as(self, effective: Effective, group: Group, duration: Duration) -> DesignCheck | None:
        start, end, is_top = effective.length.start, effective.length.end, effective.edge == "top"

        def compressing(factors: Array) -> Values:
            """The resistance is the same under every arrangement, so any limit finds the worst."""
            found = moment_range(self.analysis, factors, start, end)
            demand, x = (found.largest, found.x_largest) if is_top else (-found.smallest, found.x_smallest)
            return {"demand": demand, "x": x, "limit": np.array(1.0)}

        outcomes = self._envelopes[duration].outcomes
        worst, values = worst_with_values(self.analysis, outcomes, start, end, compressing)
        demand, x = values["demand"], values["x"]
        if demand <= worst.outcome.zero("moment"):
            return None
        scratch, member = Scratch(), self.members[group]
        M_Rd = resistance.M_Rd(scratch, member, k_mod(scratch, member, duration))
        l_ef = resistance.l_ef(scratch, member, _length(end - start), effective.share, effective.depths, "")
        limit = resistance.M_b_Rd(scratch, member, M_Rd, l_ef)
        return DesignCheck(
            kind="buckling",
            title=f"{BUCKLING}, {effective.edge} edge",
            where=length_named(self.beam, start, end),
            effect="moment",
            combination=worst.outcome.name,
            arrangement=worst.factors,
            x=x,
            side=side_of(self.analysis, worst.factors, x, demand, start),
            extent=(start, end),
            demand=demand,
            limit=float(limit.si),
            ref="EN 1995-1-1, 6.3.3",
            values=scratch.numbers(),
            span=group.spans[0],
            subject=Subject(duration, effective),
        )

    def surroundings(self, bearing: Bearing) -> Surroundings:
        half, room, gaps = (bearing.length or 0.0) / 2, [], []
        for to_the_right, to_the_end in ((False, bearing.x), (True, self.beam.length - bearing.x)):
            gap = self.bearings.clear_distance(bearing, to_the_right)
            gaps += [] if gap is None else [gap]
            room.append(to_the_end - half if gap is None else gap / 2)
        far_end = self.beam.length - bearing.from_end - half
        is_support = bearing.node is not None and not bearing.through
        return Surroundings(
            tuple(side for side in room if side > 0),
            min(gaps, default=max(far_end, 0.0)) if is_support else None,
        )

    def bearing(self, bearing: Bearing, group: Group) -> DesignCheck | None:
        return worst_if_any(self._bearing_for(bearing, group, duration) for duration in self._envelopes)

    def _bearing_for(self, bearing: Bearing, group: Group, duration: Duration) -> DesignCheck | None:
        scratch, member, around = Scratch(), self.members[group], self.surroundings(bearing)
        l, room = _length(bearing.length or 0.0), list(map(_length, around.room))
        l_1 = None if around.l_1 is None else _length(around.l_1)
        limit = resistance.F_c90_Rd(scratch, member, k_mod(scratch, member, duration), l, room, l_1)
        found = Resistance(float(limit.si), "EN 1995-1-1, 6.1.5", scratch.numbers())
        outcomes = self._envelopes[duration].outcomes
        return bearing.check(BEARING, outcomes, found, group.spans[0], Subject(duration, bearing))

    def not_checked(self) -> Iterator[str]:
        if not self.deflections.combinations("service"):
            yield "creep"
        yield from self.bearings.not_checked()
        yield from super().not_checked()
        if any(group.section.plies > 1 for group in self.groups):
            yield "the fasteners between the plies"

    def assumptions(self) -> Iterator[str]:
        classes = ", ".join(f"{case} is {duration}" for case, duration in self.durations.items())
        yield f"Service class {self.service_class}. Of the loads, {classes}."
        yield from super().assumptions()
        if self.brief.load_level != "top":
            yield f"The loads act at the {self.brief.load_level} of the section."
        if not {"n_inst", "n_fin"} <= self.brief.factors.keys():
            yield "Limits of deflection not given are this program's choice from the ranges of Table 7.2."
        if self.brief.load_sharing:
            yield "A deck shares the load among like members."
        if any(group.section.plies > 1 for group in self.groups):
            yield "The plies share the load equally, but buckle each by itself."
        if self.deflections.combinations("service") and not self.deflections.combinations("quasi-permanent"):
            yield "No combination is quasi-permanent, so the whole service load creeps."
        if any(check.kind == "deflection" for check in self.analysis.job.checks):
            yield "The further checks of deflection are without creep."

    def warnings(self) -> Iterator[str]:
        yield from super().warnings()
        yield from self._doubtful_values()
        if "permanent" in self.durations.values() and "permanent" not in self._envelopes:
            yield "No ultimate combination has the permanent loads alone, whose lower k_mod may govern."
        if not self.deflections.combinations("service"):
            yield 'Creep is not checked: no combination has limit_state = "service".'
        elif (
            not self.beam.shear_deformation
            and not self._fails_in_deflection()
            and self._with_shear()._fails_in_deflection()
        ):
            yield "Shear deformation is left out of the analysis. With it, the deflection is above its limit."

    def _doubtful_values(self) -> Iterator[str]:
        for grade in (find_grade(group.material.grade) for group in self.groups):
            for key, value in self.brief.strengths.items():
                if (ratio := value / getattr(grade, key)) > SUSPECT:
                    yield f"{key} is {ratio:.3g} times that of {grade.name}; check it."
        for case in self.analysis.job.cases:
            if case.action == "permanent" and self.durations[case.name] != "permanent":
                yield f'Case "{case.name}" is a permanent action, but given as {self.durations[case.name]}.'

    def _fails_in_deflection(self) -> bool:
        found = (task() for task in self._deflection_tasks().values())
        return any(check and not check.passed for check in found)

    def _with_shear(self) -> Rules:
        """Timber is soft in shear, which adds some per cent to most deflections."""
        beam = replace(self.beam, shear_deformation=True)
        job = replace(self.analysis.job, beam=beam, method="force", primary="auto")
        return Rules(analyse(job, lazily=True), self.brief, ())
