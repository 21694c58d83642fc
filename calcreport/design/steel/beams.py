"""What the design of a steel I-beam is under either code: its sections, and the checks of each span."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from calcreport.beam.arrangements import Worst, worst_arrangement
from calcreport.beam.buckling.critical import LateralSection, Stability
from calcreport.beam.buckling.segments import Segment, segments
from calcreport.beam.piecewise import Array
from calcreport.beam.sections import Section
from calcreport.codes.steel.shape import Shape
from calcreport.design.braced import SHEAR, BracedRules, Group
from calcreport.design.catalogue import name_of, source_of
from calcreport.design.checks import DesignCheck, Resistance
from calcreport.design.effects import Envelope, place_named
from calcreport.errors import Refusal

BEARING = "Web bearing"

LOAD_HEIGHTS = {"top": 0.5, "centre": 0.0, "bottom": -0.5}  # above the shear centre, over the depth


def shape_of(group: Group) -> Shape:
    section = group.section
    properties = section.properties
    values = {**section.sizes, **properties, "W": min(properties["W_top"], properties["W_bottom"])}
    given = tuple("W" if key in ("W_top", "W_bottom") else key for key in section.given)
    if section.name:
        return Shape(section.name, values, source_of(section), given)
    return Shape(name_of(section), values, given=given, derive=True)


@dataclass
class SteelRules(BracedRules):
    """A code adds its resistances, and its checks of buckling and of the web."""

    edge = "flange"
    _stabilities: dict[Segment, Stability] = field(default_factory=dict)

    @abstractmethod
    def bending_resistance(self, group: Group) -> Resistance: ...

    @abstractmethod
    def shear_resistance(self, group: Group) -> Resistance: ...

    @cached_property
    def envelope(self) -> Envelope:
        return Envelope(self.ultimate)

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return segments(self.beam, self.bracing)

    def stability(self, segment: Segment) -> Stability:
        """The eigenvalue problem of a segment, with the loads at the brief's level."""
        if segment not in self._stabilities:
            sections = []
            for section, material in zip(self.beam.sections, self.beam.materials):
                E, G = material.E, material.shear_modulus or material.E / 2.6
                I_z, I_t, I_w = (section.properties[key] for key in ("Iz", "It", "Iw"))
                h = section.sizes["h"]
                height = LOAD_HEIGHTS[self.brief.load_level] * h
                sections.append(LateralSection(E * I_z, G * I_t, E * I_w, h / 2, -h / 2, height))
            self._stabilities[segment] = Stability(self.analysis, segment, sections)
        return self._stabilities[segment]

    def least_stable(self, segment: Segment, at_shear_centre: bool = False) -> Worst:
        """The arrangement under which the segment buckles soonest, with 1/α_cr as its utilisation."""
        stability = self.stability(segment)

        def inverse(factors: Array) -> Array:
            return 1 / stability.alpha_cr(factors, at_shear_centre)

        return worst_arrangement(self.analysis, self.ultimate, segment.start, segment.end, inverse)

    def require_shape(self, span: int, section: Section) -> None:
        sizes = section.sizes
        if not section.shape:
            fault = "is given by its properties alone"
        elif section.shape != "i":
            fault = f'has the shape "{section.shape}"'
        elif 2 * sizes["tf"] >= sizes["h"] or sizes["tw"] >= sizes["b"]:
            fault = "is solid"
        else:
            return
        raise Refusal(
            ("section",),
            f"the section of span {span + 1} {fault}, and the rules used ({self.scope}) are for doubly "
            'symmetric I-sections; give a name such as "IPE 300" or "W18X50", or shape = "i" with its sizes',
        )

    def of_span(self, title: str, span: int, *senses: int) -> DesignCheck | None:
        """Bending or shear, whose resistance is the same all along a span."""
        effect: Literal["moment", "shear"] = "shear" if title == SHEAR else "moment"
        group = self.group_of(span)
        resistance = self.shear_resistance(group) if title == SHEAR else self.bending_resistance(group)
        largest = self.envelope.largest(effect, span, *senses)
        if largest is None:
            return None
        return DesignCheck(
            kind="shear" if title == SHEAR else "bending",
            title=title,
            where=f"span {span + 1}",
            effect=effect,
            combination=largest.outcome.name,
            arrangement=largest.arrangement,
            x=largest.peak.x,
            side=largest.peak.side,
            extent=self.extent(span),
            demand=largest.peak.size,
            limit=resistance.value,
            ref=resistance.ref,
            values=resistance.values,
            span=span,
        )

    def not_checked(self) -> Iterator[str]:
        yield from (f"web {words}" for words in self.bearings.not_checked())
        if stiffeners := self.brief.stiffeners:
            yield f"the stiffened web at {', '.join(place_named(self.beam, x) for x in stiffeners)}"
        yield from super().not_checked()
        if not all(shape_of(group).rolled for group in self.groups):
            yield "the welds"

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if any(bearing.length is None for bearing in self.bearings.under_loads()):
            yield "A point load with no bearing length acts on a knife edge."
        if any(segment.hinges for segment in self.segments):
            yield "A hinge passes on sideways force and torque."

    def warnings(self) -> Iterator[str]:
        yield from super().warnings()
        for shape in map(shape_of, self.groups):
            if "W" in shape.given and "Wpl" not in shape.given:
                yield f"W is given for {shape.name}, but not Wpl, which gives the plastic resistance."
