"""The file model: every table and key of a beam file. The JSON Schema is generated from it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from calcreport.beam.sections import SHAPES
from calcreport.errors import InputError, Place
from calcreport.inputs import fields as f
from calcreport.inputs.faults import MOST_SHOWN, Faults, folded, suggestion
from calcreport.inputs.fields import Flag, Line, Name, OneOrList, Position, Reads, Spans, Texts, Word
from calcreport.sheet.stationery import ACCENT, checked_colour
from calcreport.units.unit import Typed


def key(description: str, default: Any = None, alias: str | None = None) -> Any:
    """An optional key."""
    return Field(default, description=description, alias=alias)


def required(description: str) -> Any:
    return Field(description=description)


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True, arbitrary_types_allowed=True)

    @classmethod
    def key_names(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items()]

    @model_validator(mode="before")
    @classmethod
    def _any_letter_case(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError(f"must be a table with the keys {', '.join(cls.key_names())}")
        known = {folded(name): name for name in cls.key_names()}
        renamed: dict[str, Any] = {}
        for typed, value in data.items():
            name = known.get(folded(str(typed)), str(typed))
            if name in renamed:
                raise InputError(f'gives "{name}" twice, in different letter case; keep one')
            renamed[name] = value
        return renamed


class RevisionTable(Table):
    revision: Line = required("The revision's letter or number")
    date: Line = key("Its date", "")
    description: f.Text = key("What changed", "")
    prepared_by: Line = key("Initials", "")
    checked_by: Line = key("Initials", "")


class ProjectTable(Table):
    title: Line = key("Title of the calculation", "Continuous beam")
    name: Line = key("Name of the project", "")
    number: Line = key("Job or document number", "")
    client: Line = key("Client", "")
    company: Line = key("Your firm", "")
    logo: Line = key("A PNG, JPEG or SVG file beside this one", "")
    accent: Annotated[Line, AfterValidator(checked_colour)] = key("Accent colour, in hexadecimal", ACCENT)
    revision: Line = key("Current revision", "")
    date: Line = key("A date or any text, printed as given", "")
    prepared_by: Line = key("Name or initials; empty prints a box to sign", "")
    checked_by: Line = key("Name or initials; empty prints a box to sign", "")
    approved_by: Line = key("Name or initials; empty prints a box to sign", "")
    notes: Texts = key("Notes, printed in the basis", [])
    assumptions: Texts = key("Assumptions, printed after the program's own", [])
    references: Texts = key("Documents referred to", [])
    revisions: list[RevisionTable] = key("Revision history for the first sheet", [])


SUPPORT_TYPES = Word("pin", "roller", "fixed", "guided", "free", "spring")


class SupportTable(Table):
    type: Annotated[str, SUPPORT_TYPES] = required("The kind of support")
    stiffness: Annotated[Typed, Reads(f.STIFFNESS, True)] | None = key("Of a spring")
    compliance: Annotated[Typed, Reads(f.COMPLIANCE, True)] | None = key("Of a spring: 1/stiffness")
    rotational_stiffness: Annotated[Typed, Reads(f.ROTATIONAL_STIFFNESS, True)] | None = key(
        "Rotational spring"
    )


Support = Annotated[
    SupportTable,
    BeforeValidator(
        lambda value: {"type": value} if isinstance(value, str) else value,
        json_schema_input_type=Annotated[str, SUPPORT_TYPES] | SupportTable,
    ),
]


class BeamTable(Table):
    spans: Annotated[list[f.Length], OneOrList()] = required('Span lengths, such as ["4 m", "7 m"]')
    supports: list[Support] | None = key('One per node; all "pin" by default')
    hinges: Annotated[list[Position], OneOrList()] = key("Positions from the left end", [])


class MaterialTable(Table):
    E: f.Moduli = required('Elastic modulus, such as "30 GPa"')
    nu: Annotated[list[f.Number], OneOrList()] | None = key("Poisson's ratio")
    G: f.Moduli | None = key("Shear modulus, instead of nu")
    unit_weight: Annotated[list[Annotated[Typed, Reads(f.UNIT_WEIGHT, True)]], OneOrList()] | None = key(
        "For self-weight"
    )
    thermal_expansion: Annotated[list[Annotated[Typed, Reads(f.EXPANSION, True)]], OneOrList()] | None = key(
        "For temperature loads"
    )


class SectionTable(Table):
    span: Spans | None = key("In [[section]] tables: the spans that have this section")
    shape: Annotated[list[Annotated[str, Word(*SHAPES)]], OneOrList()] | None = key("The shape")
    b: f.Sizes | None = key("Width")
    h: f.Sizes | None = key("Overall depth")
    d: f.Sizes | None = key("Outer diameter")
    t: f.Sizes | None = key("Wall thickness")
    tw: f.Sizes | None = key("Web thickness")
    tf: f.Sizes | None = key("Flange thickness")
    I: Annotated[list[Annotated[Typed, Reads(f.SECOND_MOMENT, True)]], OneOrList()] | None = key(
        "Second moment of area"
    )
    area: f.Areas | None = key("For self-weight")
    shear_area: f.Areas | None = key("For shear deformation")
    depth: f.Sizes | None = key("For temperature loads")
    W: f.SectionModuli | None = key("Elastic section modulus, for stress checks")
    W_top: f.SectionModuli | None = key("Section modulus of the top fibre")
    W_bottom: f.SectionModuli | None = key("Section modulus of the bottom fibre")


def _intensity(value: Any, info: ValidationInfo) -> Typed:
    has_width = info.data.get("width", True) is not None  # a width that was refused is absent from the data
    return f.quantity(value, f.PRESSURE if has_width else f.LINE_LOAD)


Intensity = Annotated[Typed, PlainValidator(_intensity), WithJsonSchema(f.quantity_schema(f.LINE_LOAD))]


class LoadTable(Table):
    case: Name | None = key("The load case; required once there are combinations")
    label: Line = key("Printed beside the load", "")


class PlacedLoad(LoadTable):
    span: Spans | None = key("The spans that carry it; positions then count from each one's left node")


class SpreadLoad(PlacedLoad):
    start: Position | None = key("Where it starts", alias="from")
    to: Position | None = key("Where it ends")


class UniformLoad(SpreadLoad):
    type: Annotated[str, Word("uniform")]
    width: f.Length | None = key("Loaded width; q is then a pressure")
    q: Intensity = required('Downward load, such as "10 kN/m"')


class LinearLoad(SpreadLoad):
    type: Annotated[str, Word("linear")]
    width: f.Length | None = key("Loaded width; q1 and q2 are then pressures")
    q1: Intensity = required('Downward load at the start, such as "0 kN/m"')
    q2: Intensity = required('Downward load at the end, such as "10 kN/m"')


class PointLoad(PlacedLoad):
    type: Annotated[str, Word("point")]
    P: Annotated[Typed, Reads(f.FORCE)] = required('Downward force, such as "50 kN"')
    at: Position = required('Position, such as "3 m"')


class MomentLoad(PlacedLoad):
    type: Annotated[str, Word("moment")]
    M: Annotated[Typed, Reads(f.MOMENT)] = required('Anticlockwise couple, such as "20 kN*m"')
    at: Position = required('Position, such as "3 m"')


class SettlementLoad(LoadTable):
    type: Annotated[str, Word("settlement")]
    support: Name = required('The node, such as "B"')
    value: Annotated[Typed, Reads(f.SIZE)] = required('Downward movement, such as "10 mm"')


class TemperatureLoad(SpreadLoad):
    type: Annotated[str, Word("temperature")]
    difference: Annotated[Typed, Reads(f.TEMPERATURE)] = required('Bottom minus top, such as "15 K"')


class SelfWeightLoad(PlacedLoad):
    type: Annotated[str, Word("self_weight")]


LOADS: dict[str, type[LoadTable]] = {
    "uniform": UniformLoad,
    "linear": LinearLoad,
    "point": PointLoad,
    "moment": MomentLoad,
    "settlement": SettlementLoad,
    "temperature": TemperatureLoad,
    "self_weight": SelfWeightLoad,
}


class CaseTable(Table):
    title: Line = key("Printed beside the name", "")
    pattern: Flag = key("Whether the case is placed span by span", False)


class CombinationTable(Table):
    factors: dict[str, Annotated[list[f.Number], OneOrList()]] = required(
        "A factor or [low, high] for each case, such as { G = 1.35, Q = 1.5 }"
    )
    title: Line = key("Printed beside the name", "")
    ref: Line = key("Printed in the margin", "")


class CheckTable(Table):
    combination: Annotated[list[Name], OneOrList()] | None = key("Combinations or cases; the worst governs")
    name: Line = key("Printed as the check's title", "")
    ref: Line = key("Printed in the margin", "")
    span: Spans | None = key("The spans to check; all by default")


def _deflection_limit(value: Any) -> Typed:
    """A length, or the plain number n of `L/n`."""
    if isinstance(value, str) and (found := re.fullmatch(r"(?i)\s*(?:l|span)\s*/(.*)", value)):
        return f.quantity(found[1], f.NUMBER, positive=True)
    try:
        return f.quantity(value, f.SIZE, positive=True)
    except InputError as error:
        raise InputError(f'{error}, or a ratio such as "L/250"') from None


Resistance = Annotated[Typed, Reads(f.MOMENT, True)]


class DeflectionCheck(CheckTable):
    type: Annotated[str, Word("deflection")]
    limit: Annotated[Typed, PlainValidator(_deflection_limit), WithJsonSchema({"type": "string"})] = required(
        'A length or a ratio, such as "L/250"'
    )
    relative_to: Annotated[str, Word("supports", "ground")] = key("What it is measured from", "supports")


class MomentCheck(CheckTable):
    type: Annotated[str, Word("moment")]
    sagging: Resistance | None = key("Sagging resistance")
    hogging: Resistance | None = key("Hogging resistance, as a positive value")


class ShearCheck(CheckTable):
    type: Annotated[str, Word("shear")]
    resistance: Annotated[Typed, Reads(f.FORCE, True)] = required('Shear resistance, such as "150 kN"')


class StressCheck(CheckTable):
    type: Annotated[str, Word("bending_stress")]
    limit: Annotated[Typed, Reads(f.STRESS, True)] = required('Stress limit, such as "235 MPa"')


class UpliftCheck(CheckTable):
    type: Annotated[str, Word("uplift")]
    resistance: Annotated[Typed, Reads(f.FORCE, True)] | None = key(
        "Hold-down force; without it uplift fails"
    )


CHECKS: dict[str, type[CheckTable]] = {
    "deflection": DeflectionCheck,
    "moment": MomentCheck,
    "shear": ShearCheck,
    "bending_stress": StressCheck,
    "uplift": UpliftCheck,
}


class AnalysisTable(Table):
    method: Annotated[str, Word("force", "three-moment", "five-moment")] = key("The printed method", "force")
    primary: Annotated[str, Word("auto", "reactions", "moments")] = key("The force method's unknowns", "auto")
    shear_deformation: Flag = key("Whether shear deformation is included", False)
    spot_checks: Annotated[list[Annotated[str, Word("substitute-beams", "finite-series")]], OneOrList()] = (
        key("Hand methods to compare with", [])
    )


def _digits(value: int) -> int:
    if not 2 <= value <= 10:
        raise InputError(f"{value} is out of range; give 2 to 10 significant digits")
    return value


class ReportTable(Table):
    units: Annotated[str, Word("SI", "US")] | None = key("By default those of the first span")
    paper: Annotated[str, Word("A4", "Letter")] | None = key("By default A4 for SI and Letter for US")
    detail: Annotated[str, Word("summary", "standard", "full")] = key("How much working is shown", "standard")
    digits: Annotated[f.Whole, AfterValidator(_digits)] = key("Significant digits of results", 4)
    stations: Annotated[list[Position], OneOrList()] = key("Extra places to tabulate, from the left end", [])
    moment_side: Annotated[str, Word("tension", "compression")] = key("The side M is drawn on", "tension")


class StudyTable(Table):
    vary: Annotated[list[Line], OneOrList()] = required('Dotted keys, such as ["beam.spans.2"]')
    values: list[Line] = required('The values that they all take in turn, such as ["4 m", "5 m"]')


class BeamFile(Table):
    """A calcreport beam file."""

    format: f.Whole = key("The version of the file format", 1)
    project: ProjectTable | None = key("The title block")
    beam: BeamTable = required("Spans, supports and hinges")
    material: MaterialTable = required("Each value once, or as a list with one per span")
    section: SectionTable | list[SectionTable] = required("Each value once, or as a list with one per span")
    loads: list[
        UniformLoad | LinearLoad | PointLoad | MomentLoad | SettlementLoad | TemperatureLoad | SelfWeightLoad
    ] = required("One table per load")
    cases: dict[str, CaseTable] | None = key("Titles and patterning of load cases")
    combinations: dict[str, CombinationTable] | None = key("Factored sums of cases")
    checks: list[DeflectionCheck | MomentCheck | ShearCheck | StressCheck | UpliftCheck] | None = key(
        "Design checks"
    )
    analysis: AnalysisTable | None = key("The method")
    report: ReportTable | None = key("Units, paper and detail")
    study: StudyTable | None = key("The same beam solved for several values of an input")


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **BeamFile.model_json_schema()}


T = TypeVar("T", bound=Table)

_OTHER_NAMES = {
    "w": "q", "udl": "q", "load": "q P M", "value": "q P M difference", "force": "P", "f": "P", "x": "at",
    "position": "at", "start": "from", "end": "to", "width": "b", "height": "h", "diameter": "d", "a": "area",
    "poisson": "nu", "density": "unit_weight", "alpha": "thermal_expansion", "k": "stiffness", "ix": "I",
    "iy": "I", "inertia": "I", "s": "W", "lengths": "spans", "length": "spans", "modulus": "E",
}  # fmt: skip
_HOMES: dict[str, type[Table]] = {  # a key lands in the table above it when its own header is left out
    "project": ProjectTable,
    "beam": BeamTable,
    "material": MaterialTable,
    "analysis": AnalysisTable,
    "report": ReportTable,
}


def validated(model: type[T], data: Any, place: Place, faults: Faults) -> T | None:
    """The table, or None after adding each of its faults."""
    if len(faults.found) > MOST_SHOWN:  # no more would be shown
        return None
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors(include_url=False, include_input=False)
    suggested = ""
    for error in sorted(errors, key=lambda error: error["type"] == "missing")[:200]:
        path, kind = error["loc"], error["type"]
        owner: type[Table] = model
        if len(path) > 2 and isinstance(path[-1], str):  # a table inside a list
            owner = SupportTable if model is BeamTable else RevisionTable
        if kind == "extra_forbidden":
            message = unknown_key(str(path[-1]), owner.key_names())
            suggested += message
        elif kind == "missing":
            if f'mean "{path[-1]}"' in suggested:
                continue
            description = owner.model_fields[str(path[-1])].description or ""
            message = f"is missing; add it ({description[:1].lower()}{description[1:]})"
        elif kind == "value_error":
            message = str(error["ctx"]["error"])
        else:
            message = "must be a list, in [ ]" if kind == "list_type" else "must be a table, in { }"
        faults.add((*place, *path), message)
    return None


def unknown_key(typed: str, known: list[str]) -> str:
    meant = [name for name in _OTHER_NAMES.get(folded(typed), "").split() if name in known]
    homes = [name for name, model in _HOMES.items() if folded(typed) in map(folded, model.key_names())]
    if len(homes) == 1 and not meant and not get_close_matches(folded(typed[:60]), known, 1, 0.8):
        return f"unknown key here; it belongs under [{homes[0]}]"
    return "unknown key; " + suggestion(meant[0] if meant else typed, known, "keys here")
