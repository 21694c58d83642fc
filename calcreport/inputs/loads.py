"""From a [[loads]] table to the actions on the beam."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.beam.job import Load
from calcreport.beam.model import (
    Action,
    Couple,
    Curvature,
    Distributed,
    Material,
    Point,
    Settlement,
    Support,
    node_name,
)
from calcreport.beam.sections import Section
from calcreport.errors import Place
from calcreport.inputs import tables as t
from calcreport.inputs.structure import Layout, require
from calcreport.units.unit import Typed


@dataclass(frozen=True)
class LoadReader:
    """Parts of the beam that were refused are None; loads are still checked against the rest."""

    layout: Layout
    supports: tuple[Support, ...] | None
    hinges: tuple[float, ...]
    materials: tuple[Material, ...] | None
    sections: tuple[Section, ...] | None

    def read(self, table: t.LoadTable, index: int) -> Load:
        place = ("loads", index)
        spans: tuple[int, ...] | None = ()
        if isinstance(table, t.PlacedLoad) and table.span is not None:
            spans = self.layout.spans(table.span, (*place, "span"))
        actions: list[Action] = []
        if spans is not None:
            for span in spans or (None,):
                actions += self._actions(table, span, place)
        values = {("from" if name == "start" else name): v for name, v in table if isinstance(v, Typed)}
        kind = dict(table)["type"]
        return Load(
            index + 1, kind, table.case or "default", table.label, values, spans or (), tuple(actions)
        )

    def _actions(self, table: t.LoadTable, span: int | None, place: Place) -> Iterator[Action]:
        layout = self.layout
        if isinstance(table, t.SettlementLoad):
            yield from self._settlement(table, place)
        elif isinstance(table, t.PointLoad | t.MomentLoad):
            if (x := layout.position(table.at, span, (*place, "at"))) is None:
                return
            if isinstance(table, t.MomentLoad) and x in self.hinges:
                message = (
                    "the couple is on a hinge, so it is unclear which side it turns; move it to one side"
                )
                layout.faults.add((*place, "at"), message)
            yield Point(x, table.P) if isinstance(table, t.PointLoad) else Couple(x, table.M)
        elif extent := self._extent(table, span, place):
            if isinstance(table, t.UniformLoad | t.LinearLoad):
                q1, q2 = (table.q, table.q) if isinstance(table, t.UniformLoad) else (table.q1, table.q2)
                yield Distributed(*extent, q1 * (table.width or 1.0), q2 * (table.width or 1.0))
            else:
                yield from self._by_span(table, *extent)

    def _extent(self, table: t.LoadTable, span: int | None, place: Place) -> tuple[float, float] | None:
        nodes = self.layout.nodes
        start: float | None = nodes[span or 0]
        end: float | None = nodes[-1 if span is None else span + 1]
        if isinstance(table, t.SpreadLoad):
            start = (
                start if table.start is None else self.layout.position(table.start, span, (*place, "from"))
            )
            end = end if table.to is None else self.layout.position(table.to, span, (*place, "to"))
        if start is None or end is None:
            return None
        if start >= end:
            self.layout.faults.add(
                (*place, "from"), "the load has no length; from must lie to the left of to"
            )
            return None
        return start, end

    def _by_span(self, table: t.LoadTable, start: float, end: float) -> Iterator[Action]:
        """Self-weight and temperature, which follow each span's material and section."""
        if not self.materials or not self.sections:
            return
        nodes, faults = self.layout.nodes, self.layout.faults
        spans = [i for i in range(len(nodes) - 1) if nodes[i] < end and nodes[i + 1] > start]
        thermal = isinstance(table, t.TemperatureLoad)
        of_material, of_section = ("thermal_expansion", "depth") if thermal else ("unit_weight", "area")
        purpose = "a temperature load" if thermal else "self-weight"
        material = [getattr(m, of_material) for m in self.materials]
        section = [s.properties.get(of_section) for s in self.sections]
        known = require(faults, "material", of_material, material, spans, purpose)
        if not require(faults, "section", of_section, section, spans, purpose) or not known:
            return
        for i in spans:
            a, b = max(start, nodes[i]), min(end, nodes[i + 1])
            if isinstance(table, t.TemperatureLoad):
                yield Curvature(a, b, material[i] * table.difference / section[i])
            else:
                yield Distributed(a, b, material[i] * section[i], material[i] * section[i])

    def _settlement(self, table: t.SettlementLoad, place: Place) -> Iterator[Action]:
        names = [node_name(i) for i in range(len(self.layout.nodes))]
        name = table.support.strip().upper()
        if name not in names:
            fault = f'there is no node "{table.support}"; the nodes are named A to {names[-1]}'
        elif self.supports and not self.supports[names.index(name)].holds_deflection:
            fault = f"node {name} has no vertical support to settle; name a supported node"
        else:
            yield Settlement(names.index(name), table.value)
            return
        self.layout.faults.add((*place, "support"), fault)
