"""From the [beam], [material] and [section] tables to the beam."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from calcreport.beam.model import Material, Support, node_name
from calcreport.beam.sections import SHAPES, Section
from calcreport.errors import Place
from calcreport.inputs.faults import Faults
from calcreport.inputs.fields import Single
from calcreport.inputs.tables import BeamTable, MaterialTable, SectionTable, SupportTable, Table
from calcreport.units.unit import Typed

COINCIDENT = 1e-9  # of the beam's length: positions this close are one place
SHORTEST = 1e-7
_SIZES = ("b", "h", "d", "t", "tw", "tf")


class Layout:
    """Where things are along the beam. Positions are summed exactly and merged when they all but coincide."""

    def __init__(self, lengths: Sequence[Typed], faults: Faults) -> None:
        self.lengths, self.faults = lengths, faults
        self._exact = list(accumulate((length.exact for length in lengths), initial=Fraction(0)))
        self.nodes = tuple(map(float, self._exact))
        self._known = list(self.nodes)
        for span, length in enumerate(lengths):
            if length < SHORTEST * self.nodes[-1]:
                faults.add(
                    ("beam", "spans", span), f"{length.shown} is too short beside the others; check its unit"
                )

    def position(self, typed: Typed, span: int | None, place: Place) -> float | None:
        """`typed`, counted from the left node of `span` or from the left end."""
        first, last = (0, len(self.lengths)) if span is None else (span, span + 1)
        x, tolerance = float(self._exact[first] + typed.exact), COINCIDENT * self.nodes[-1]
        if not self.nodes[first] - tolerance <= x <= self.nodes[last] + tolerance:
            length = f"{(self.nodes[last] - self.nodes[first]) / typed.unit.factor:.10g} {typed.unit}"
            where, origin = (
                ("the beam", "its left end") if span is None else (f"span {span + 1}", "its left node")
            )
            self.faults.add(place, f"{typed.shown} is off {where}; give 0 to {length}, counted from {origin}")
            return None
        index = bisect_left(self._known, x - tolerance)
        if index < len(self._known) and self._known[index] <= x + tolerance:
            return self._known[index]
        insort(self._known, x)
        return x

    def spans(self, numbers: Sequence[int], place: Place) -> tuple[int, ...] | None:
        """Span numbers as indices."""
        count = len(self.lengths)
        if wrong := [number for number in numbers if not 1 <= number <= count]:
            self.faults.add(place, f"there is no span {wrong[0]}; the spans are numbered 1 to {count}")
        elif len(set(numbers)) < len(numbers) or not numbers:
            self.faults.add(place, "must name each span once, and at least one")
        else:
            return tuple(number - 1 for number in numbers)
        return None


def read_supports(table: BeamTable, faults: Faults) -> tuple[Support, ...] | None:
    count = len(table.spans) + 1
    if table.supports is None:
        return (Support(),) * count
    supports = tuple(
        _support(given, ("beam", "supports", i), faults) for i, given in enumerate(table.supports)
    )
    if len(supports) != count:
        message = f"has {len(supports)} entries, but {count - 1} spans have {count} nodes"
        faults.add(("beam", "supports"), f'{message}; give one for each, "free" at an overhang\'s tip')
        return None
    return supports


def _support(table: SupportTable, place: Place, faults: Faults) -> Support:
    springs = [name for name in ("stiffness", "compliance") if getattr(table, name)]
    if table.type == "spring" and len(springs) != 1:
        example = '{ type = "spring", stiffness = "20 MN/m" }'
        faults.add(place, f"a spring needs either stiffness or compliance; write {example}")
    elif table.type != "spring" and springs:
        faults.add((*place, springs[0]), f'a {table.type} node has no {springs[0]}; use type = "spring"')
    if table.type in ("fixed", "guided") and table.rotational_stiffness:
        cure = f'use type = "{"pin" if table.type == "fixed" else "free"}"'
        faults.add((*place, "rotational_stiffness"), f"a {table.type} node cannot rotate at all; {cure}")
    return Support(table.type, table.stiffness, table.compliance, table.rotational_stiffness)


def read_hinges(table: BeamTable, layout: Layout, supports: Sequence[Support] | None) -> tuple[float, ...]:
    hinges: list[float] = []
    if len(table.hinges) > 2 * len(layout.nodes):
        layout.faults.add(
            ("beam", "hinges"), "the beam is a mechanism: it has more hinges than restraints; remove some"
        )
        return ()
    for index, typed in enumerate(table.hinges):
        place = ("beam", "hinges", index)
        if (x := layout.position(typed, None, place)) is None:
            continue
        node = layout.nodes.index(x) if x in layout.nodes else None
        if node in (0, len(layout.lengths)):
            fault = 'is at an end of the beam; remove it, and use a "pin" or "free" support there'
        elif x in hinges:
            fault = "is given twice; remove one"
        elif node is not None and supports and supports[node].holds_rotation:
            fault = (
                f"is at node {node_name(node)}, which restrains rotation; move it into a span or use a pin"
            )
        else:
            hinges.append(x)
            continue
        layout.faults.add(place, f"the hinge at {typed.shown} {fault}")
    return tuple(hinges)


def _per_span(table: Table, count: int, place: Place, faults: Faults) -> list[dict[str, Any]] | None:
    rows: list[dict[str, Any]] = [{} for _ in range(count)]
    sound = True
    for name, values in table:
        if values is None or name == "span":
            continue
        if not isinstance(values, Single) and len(values) != count:
            faults.add(
                (*place, name), f"has {len(values)} values for {count} spans; give one, or one per span"
            )
            sound = False
        for row, value in zip(rows, values * count if isinstance(values, Single) else values):
            row[name] = value
    return rows if sound else None


def read_materials(table: MaterialTable, count: int, faults: Faults) -> tuple[Material, ...] | None:
    if table.nu and table.G:
        faults.add(("material", "G"), "nu and G both fix the shear modulus; keep one")
    for index, nu in enumerate(table.nu or ()):
        if not -1 < nu <= 0.5:
            faults.add(
                ("material", "nu", index), f"{nu.shown} is no Poisson's ratio; give up to 0.5, such as 0.3"
            )
    rows = _per_span(table, count, ("material",), faults)
    return tuple(Material(**row) for row in rows) if rows else None


def read_sections(tables: Sequence[tuple[Place, SectionTable]], layout: Layout) -> tuple[Section, ...] | None:
    faults, count = layout.faults, len(layout.lengths)
    before = len(faults.found)
    sections: dict[int, Section] = {}
    for place, table in tables:
        if table.span is None and len(tables) > 1:
            faults.add(
                (*place, "span"), "is missing; each [[section]] names its spans, such as span = [1, 2]"
            )
            continue
        spans = tuple(range(count)) if table.span is None else layout.spans(table.span, (*place, "span"))
        rows = _per_span(table, len(spans), place, faults) if spans else None
        if not spans or not rows:
            continue
        _check_keys(table, place, faults)
        for span, row in zip(spans, rows):
            if span in sections:
                faults.add((*place, "span"), f"span {span + 1} has two sections; keep one")
            shape = row.pop("shape", None)
            sizes = {name: row[name] for name in SHAPES.get(shape, ()) if name in row}
            sections[span] = Section(shape, sizes, {k: v for k, v in row.items() if k not in _SIZES})
            if len(sizes) == len(SHAPES.get(shape, ())):
                _check_proportions(shape, sizes, place, faults)
    if len(faults.found) == before and (bare := [span + 1 for span in range(count) if span not in sections]):
        faults.add(("section",), f"span {bare[0]} has no section; add it to a [[section]] table's span")
    return tuple(sections[span] for span in range(count)) if len(faults.found) == before else None


def _check_keys(table: SectionTable, place: Place, faults: Faults) -> None:
    needed = dict.fromkeys(name for shape in table.shape or () for name in SHAPES[shape])
    takes = f"the shape takes {', '.join(needed)}"
    for name in _SIZES:
        if name in needed and not getattr(table, name):
            faults.add((*place, name), f'is missing; {takes}, such as {name} = "250 mm"')
        elif name not in needed and getattr(table, name):
            cure = takes if needed else 'add one, such as shape = "rectangle", or give I and depth directly'
            faults.add((*place, name), f"belongs to no shape given here; {cure}")
    if not table.shape and not table.I and not any(getattr(table, name) for name in _SIZES):
        faults.add((*place, "I"), 'is missing; give a shape with its sizes, or I = "18000 cm^4"')
    if table.W and (table.W_top or table.W_bottom):
        faults.add((*place, "W"), "is given beside W_top or W_bottom; give W alone, or those two")


def _check_proportions(shape: str | None, s: dict[str, Typed], place: Place, faults: Faults) -> None:
    limits: Iterable[tuple[str, int, str]] = {
        "pipe": [("t", 2, "d")],
        "box": [("t", 2, "b"), ("t", 2, "h")],
        "i": [("tf", 2, "h"), ("tw", 1, "b")],
        "tee": [("tf", 1, "h"), ("tw", 1, "b")],
    }.get(shape or "", [])
    for part, times, whole in limits:
        if times * s[part].exact > s[whole].exact:
            bound = f"{'half of ' * (times - 1)}{whole} = {s[whole].shown}"
            faults.add(
                (*place, part), f"{s[part].shown} is more than {bound}; check the sizes and their units"
            )


def require(
    faults: Faults, table: str, name: str, values: Sequence[float | None], spans: Iterable[int], purpose: str
) -> bool:
    """Whether each of the spans has a property; if not, a fault that says what needs it."""
    lacking = [span + 1 for span in spans if values[span] is None]
    if lacking:
        where = "" if all(value is None for value in values) else f" for span {lacking[0]}"
        faults.add((table,), f"{name} is missing{where}, and {purpose} needs it; add it to [{table}]")
    return not lacking
