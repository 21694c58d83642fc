"""From the [combinations] and [[checks]] tables to what is to be enveloped and checked."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from calcreport.beam.job import Case, Check, Combination
from calcreport.beam.model import Support
from calcreport.beam.sections import Section
from calcreport.errors import Place
from calcreport.inputs import tables as t
from calcreport.inputs.faults import Faults, suggestion
from calcreport.inputs.structure import Layout, require
from calcreport.units.dimension import NUMBER
from calcreport.units.unit import Typed


def read_combination(
    name: str, table: t.CombinationTable, cases: Mapping[str, Case], faults: Faults
) -> Combination:
    place = ("combinations", name, "factors")
    factors: dict[str, tuple[float, float]] = {}
    if not table.factors:
        faults.add(place, "is empty; give a factor for at least one case, such as { G = 1.35 }")
    for case, values in table.factors.items():
        if case not in cases:
            faults.add((*place, case), f'no load has the case "{case}"; {suggestion(case, cases, "cases")}')
        elif len(values) not in (1, 2):
            faults.add((*place, case), "must be one factor or a pair [low, high]")
        elif len(values) == 2 and values[1] >= 3 and all(v.digits.lstrip("-").isdecimal() for v in values):
            a, b = (value.digits for value in values)
            cure = f"write {a}.{b} for one factor, or [{a}.0, {b}.0] for a pair"
            faults.add((*place, case), f"[{a},{b}] may be a number with a decimal comma; {cure}")
        else:
            pair = [0.0, values[0]] if cases[case].pattern and len(values) == 1 else list(values)
            factors[case] = min(pair), max(pair)
    return Combination(name, factors, table.title, table.ref)


def read_check(
    table: t.CheckTable,
    index: int,
    cases: Collection[str],
    combinations: Collection[str],
    layout: Layout,
    sections: Sequence[Section] | None,
    supports: Sequence[Support] | None,
) -> Check:
    place, faults, given = ("checks", index), layout.faults, dict(table)
    names = _loadings(table, (*place, "combination"), cases, combinations, faults)
    every = tuple(range(len(layout.lengths)))
    spans = every if table.span is None else layout.spans(table.span, (*place, "span")) or ()
    limits = {name: value for name, value in given.items() if isinstance(value, Typed)}
    title = given["type"].replace("_", " ").capitalize()
    if isinstance(table, t.DeflectionCheck) and table.limit.unit.dim == NUMBER:
        limits = {"ratio": table.limit}
    elif isinstance(table, t.MomentCheck):
        title = f"{next(iter(limits)).capitalize()} moment" if len(limits) == 1 else title
        if not limits:
            faults.add(place, 'a moment check needs sagging, hogging or both, such as sagging = "120 kN*m"')
    elif isinstance(table, t.StressCheck) and sections:
        both = [s.properties.get("W_top") and s.properties.get("W_bottom") for s in sections]
        require(faults, "section", "W (or W_top and W_bottom)", both, spans, "the bending stress check")
    elif isinstance(table, t.UpliftCheck) and supports and table.span:
        held = [supports[span + end].holds_deflection for span in spans for end in (0, 1)]
        if held and not any(held):
            faults.add((*place, "span"), "has no support at either end that could lift; name another span")
    relative_to = given.get("relative_to", "supports")
    return Check(given["type"], table.name or title, names, spans, limits, relative_to, table.ref)


def _loadings(
    table: t.CheckTable, place: Place, cases: Collection[str], combinations: Collection[str], faults: Faults
) -> tuple[str, ...]:
    if not table.combination:
        choices = list(combinations or cases)
        if len(choices) > 1:
            faults.add(place, f"is missing; name the combination or case to check: {', '.join(choices)}")
        return tuple(choices)
    for index, name in enumerate(table.combination):
        if name in cases and name in combinations:
            faults.add((*place, index), f'"{name}" is both a case and a combination; rename one of them')
        elif name not in cases and name not in combinations:
            cure = suggestion(name, [*combinations, *cases], "combinations and cases")
            faults.add((*place, index), f'there is no combination or case "{name}"; {cure}')
    return tuple(dict.fromkeys(table.combination))
