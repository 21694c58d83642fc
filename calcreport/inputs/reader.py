"""Reads a beam file's tables into a job, checking all that can be checked before giving up."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, TypeVar

from calcreport.beam.job import Case, Job
from calcreport.beam.model import Beam
from calcreport.errors import InputError, Place
from calcreport.inputs import fields
from calcreport.inputs import tables as t
from calcreport.inputs.design import read_check, read_combination
from calcreport.inputs.faults import Faults, entry, folded, suggestion
from calcreport.inputs.loads import LoadReader
from calcreport.inputs.structure import (
    Layout,
    read_hinges,
    read_materials,
    read_sections,
    read_supports,
    require,
)
from calcreport.inputs.syntax import DEEPEST
from calcreport.version import BEAM_FORMAT

LIMITS = {
    "spans": 200,
    "loads": 2000,
    "cases": 50,
    "combinations": 200,
    "study values": 200,
    "varied inputs": 500,
    "entries": 2000,  # of any other list or table
}

T = TypeVar("T", bound=t.Table)


@dataclass(frozen=True)
class Tables:
    """The validated tables that say how a job is to be reported, beside the job itself."""

    job: Job
    project: t.ProjectTable
    report: t.ReportTable
    study: t.StudyTable | None
    beam: t.BeamTable
    loads: list[t.LoadTable]
    checks: list[t.CheckTable]


def read_tables(faults: Faults) -> Tables:
    """Raises an InputError that lists every fault."""
    data = faults.data
    _check_format_and_limits(faults)
    _check_top_level(faults)

    def table(model: type[T], name: str, optional: bool = False) -> T | None:
        given = entry(data, name)
        return (
            None
            if given is None and not optional
            else t.validated(model, {} if given is None else given, (name,), faults)
        )

    project = table(t.ProjectTable, "project", optional=True)
    analysis = table(t.AnalysisTable, "analysis", optional=True)
    report = table(t.ReportTable, "report", optional=True)
    study, beam = table(t.StudyTable, "study"), table(t.BeamTable, "beam")
    material = table(t.MaterialTable, "material")
    section_tables = _sections(faults)
    load_tables, check_tables = _typed(faults, "loads", t.LOADS), _typed(faults, "checks", t.CHECKS)
    combination_tables = _named(faults, "combinations", t.CombinationTable)
    cases = _cases(faults, bool(combination_tables))
    combinations = [read_combination(name, c, cases, faults) for name, c in combination_tables.items() if c]
    sound_beam, beam = beam, beam or _sound_part_of_beam(faults)
    if beam and not beam.spans:
        faults.add(("beam", "spans"), 'is empty; give at least one span, such as ["4 m"]')
    if not beam or not beam.spans:
        raise faults.error()

    layout = Layout(beam.spans, faults)
    supports = read_supports(beam, faults) if sound_beam or beam.supports else None
    hinges = read_hinges(beam, layout, supports)
    materials = read_materials(material, len(beam.spans), faults) if material else None
    sections = read_sections(section_tables, layout) if section_tables else None
    reader = LoadReader(layout, supports, hinges, materials, sections)
    loads = [reader.read(load, index) for index, load in enumerate(load_tables) if load]
    checks = [
        read_check(c, i, cases, combination_tables, layout, sections, supports)
        for i, c in enumerate(check_tables)
        if c
    ]
    stations = [
        layout.position(x, None, ("report", "stations", i))
        for i, x in enumerate(report.stations if report else ())
    ]
    if analysis and analysis.shear_deformation:
        every = range(len(beam.spans))
        if materials:
            moduli = [m.nu if m.G is None else m.G for m in materials]
            require(faults, "material", "nu (or G)", moduli, every, "shear deformation")
        if sections:
            areas = [s.properties.get("shear_area") for s in sections]
            require(faults, "section", "shear_area", areas, every, "shear deformation")
    faults.raise_any()
    assert project and analysis and report and supports and materials and sections
    job = Job(
        Beam(
            tuple(beam.spans), layout.nodes, supports, hinges, materials, sections, analysis.shear_deformation
        ),
        tuple(loads),
        tuple(cases.values()),
        tuple(combinations),
        tuple(checks),
        analysis.method,
        analysis.primary,
        tuple(dict.fromkeys(analysis.spot_checks)),
        tuple(x for x in stations if x is not None),
    )
    return Tables(
        job, project, report, study, beam, list(filter(None, load_tables)), list(filter(None, check_tables))
    )


def _sound_part_of_beam(faults: Faults) -> t.BeamTable | None:
    """[beam] without its faulty keys: with the spans alone, every position in the file can be checked."""
    given = entry(faults.data, "beam")
    if not isinstance(given, Mapping):
        return None
    faulty = {folded(str(place[1])) for place, _ in faults.found if place[0] == "beam" and place[1:]}
    rest = {key: value for key, value in given.items() if folded(str(key)) not in faulty}
    return t.validated(t.BeamTable, rest, (), Faults("", "", {}))


def _check_format_and_limits(faults: Faults) -> None:
    """These end the reading at once."""
    data = faults.data
    number = entry(data, "format")
    if number is not None and (type(number) is not int or number < 1):
        faults.add(("format",), f"must be a whole number from 1; write format = {BEAM_FORMAT}")
    elif number is not None and number > BEAM_FORMAT:
        message = (
            f"format {number} is newer than this calcreport, which reads format {BEAM_FORMAT}; upgrade it"
        )
        faults.add(("format",), message)
        raise faults.error()
    loads = entry(data, "loads")
    counted: dict[str, tuple[Place, Any]] = {
        "spans": (("beam", "spans"), entry(entry(data, "beam"), "spans")),
        "loads": (("loads",), loads),
        "cases": (
            ("loads",),
            list({str(entry(load, "case")) for load in loads[:2001]}) if isinstance(loads, list) else [],
        ),
        "combinations": (("combinations",), entry(data, "combinations")),
        "study values": (("study", "values"), entry(entry(data, "study"), "values")),
        "varied inputs": (("study", "vary"), entry(entry(data, "study"), "vary")),
        "entries": _longest(data, ()),
    }
    if isinstance(declared := entry(data, "cases"), Mapping) and len(declared) > LIMITS["cases"]:
        counted["cases"] = ("cases",), declared
    for what, (place, items) in counted.items():
        if isinstance(items, list | Mapping) and len(items) > LIMITS[what]:
            faults.add(
                place, f"{len(items):,} {what} are more than the limit of {LIMITS[what]:,}; split the job"
            )
            raise faults.error()


def _longest(holder: Any, place: Place) -> tuple[Place, Any]:
    """The list or table with the most entries, or the first that is past the limit."""
    longest = place, holder
    for key, item in holder.items() if isinstance(holder, Mapping) else enumerate(holder):
        if len(longest[1]) > LIMITS["entries"]:
            break
        if isinstance(item, list | Mapping) and len(place) < DEEPEST:
            longest = max(longest, _longest(item, (*place, key)), key=lambda found: len(found[1]))
    return longest


def _check_top_level(faults: Faults) -> None:
    known, seen, hints = t.BeamFile.key_names(), set(), ""
    for name in list(faults.data)[:200]:
        if folded(name) in seen:
            faults.add((name,), "is given twice, in different letter case; spell it one way")
        elif folded(name) not in known:
            hints += (hint := t.unknown_key(name, known))
            faults.add((name,), hint)
        seen.add(folded(name))
    examples = {
        "beam": '[beam] with spans = ["4 m", "7 m"]',
        "material": '[material] with E = "30 GPa"',
        "section": '[section] with a shape and its sizes, or with I = "18000 cm^4"',
        "loads": '[[loads]] with type = "uniform" and q = "10 kN/m"',
    }
    for name, example in examples.items():
        if entry(faults.data, name) in (None, []) and f'mean "{name}"' not in hints:
            faults.add((name,), f"is missing; add {example}")


def _sections(faults: Faults) -> list[tuple[Place, t.SectionTable]]:
    given = entry(faults.data, "section")
    listed: list[tuple[Place, Any]] = [] if given is None else [(("section",), given)]
    if isinstance(given, list):
        listed = [(("section", index), item) for index, item in enumerate(given)]
    tables = [
        (place, table)
        for place, item in listed
        if (table := t.validated(t.SectionTable, item, place, faults))
    ]
    return tables if len(tables) == len(listed) else []


def _typed(faults: Faults, name: str, models: Mapping[str, type[T]]) -> list[T | None]:
    """A list of tables in which `type` says which keys belong."""
    given = entry(faults.data, name)
    if given is not None and not isinstance(given, list):
        faults.add((name,), f"must be a list of tables; start each with [[{name}]], in double brackets")
        return []
    tables: list[T | None] = []
    for index, item in enumerate(given or ()):
        tables.append(None)
        if (kind := entry(item, "type")) is None:
            keys = item if isinstance(item, Mapping) else ()
            typo = [key for key in keys if get_close_matches(folded(key[:60]), ["type"])]
            if typo:
                faults.add((name, index, typo[0]), 'unknown key; did you mean "type"?')
            else:
                faults.add((name, index), f'has no type; add one of {", ".join(models)}, as type = "…"')
            continue
        try:
            tables[-1] = t.validated(models[fields.Word(*models).read(kind)], item, (name, index), faults)
        except InputError as error:
            faults.add((name, index, "type"), str(error))
    return tables


def _named(faults: Faults, name: str, model: type[T]) -> dict[str, T | None]:
    given = entry(faults.data, name)
    if given is not None and not isinstance(given, Mapping):
        faults.add((name,), f"must hold named tables; start each like [{name}.NAME]")
        return {}
    for key in given or ():
        try:
            fields.name(key)
        except InputError as error:
            faults.add((name, key), f"the name {error}")
    return {key: t.validated(model, item, (name, key), faults) for key, item in (given or {}).items()}


def _cases(faults: Faults, has_combinations: bool) -> dict[str, Case]:
    """The cases that the loads name, even loads with other faults, in order of first use."""
    loads = entry(faults.data, "loads")
    names: dict[str, None] = {}
    for index, load in enumerate(loads if isinstance(loads, list) else ()):
        case = entry(load, "case")
        if case is None and has_combinations:
            faults.add(
                ("loads", index),
                'has no case, so no combination would include it; add one, such as case = "G"',
            )
        try:
            names["default" if case is None else fields.name(case)] = None
        except InputError:  # reported with its load
            continue
    cases = {name: Case(name) for name in names}
    for name, table in _named(faults, "cases", t.CaseTable).items():
        if name not in names:
            faults.add(("cases", name), f'no load has the case "{name}"; {suggestion(name, names, "cases")}')
        elif table:
            cases[name] = Case(name, table.title, table.pattern)
    return cases
