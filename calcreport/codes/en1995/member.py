"""A rectangle of timber: its strengths, and the factors for its size, its climate and its loads' duration."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcreport.codes.en1995.national import ANNEXES, DURATIONS, Duration, national_values
from calcreport.codes.grades import grade_of
from calcreport.codes.steps import Listed, Pad, amount, calc, given, national, size, tabulate
from calcreport.codes.timber_grades import TimberGrade
from calcreport.errors import InputError
from calcreport.formulas.expr import Expr, Operand, lifted
from calcreport.maths import minimum
from calcreport.sheet.sheet import Sheet
from calcreport.units.dimension import PRESSURE

K_MOD = {1: (0.6, 0.7, 0.8, 0.9, 1.1), 2: (0.6, 0.7, 0.8, 0.9, 1.1), 3: (0.5, 0.55, 0.65, 0.7, 0.9)}
"""Table 3.1, by service class, in the order of DURATIONS."""

K_DEF = {1: 0.6, 2: 0.8, 3: 2.0}
"""Table 3.2, by service class."""

_STRENGTHS = {"fm": "f_m,k", "fv": "f_v,k", "fc90": "f_c,90,k", "E05": "E_0,05"}


@dataclass(frozen=True)
class Timber:
    """What is known of the material and its use."""

    grade: str
    annex: str
    service_class: int
    load_sharing: bool = False  # whether it is one of several members that a deck makes act together
    strengths: Mapping[str, float] = field(default_factory=dict, hash=False)  # in place of the grade's
    factors: Mapping[str, float] = field(default_factory=dict, hash=False)  # in place of the annex's values


@dataclass(frozen=True, eq=False)
class Member:
    """The symbols that the clauses draw on."""

    glulam: bool
    service_class: int
    b: Expr  # of all the plies
    b_ply: Expr
    h: Expr
    W_y: Expr
    k_h: Expr
    k_sys: Expr | None
    fm: Expr
    fv: Expr
    fc90: Expr
    E05: Expr
    gamma_M: Expr
    k_cr: Expr
    n_inst: Expr
    n_fin: Expr


def section(
    sheet: Sheet,
    b: Operand,
    h: Operand,
    grade: str,
    *,
    annex: str,
    service_class: int,
    load_sharing: bool = False,
) -> Member:
    """Writes a rectangle's strengths, the national values, its modulus and its factor for depth."""
    if annex not in ANNEXES:
        raise InputError(f'{annex!r} is not an annex; use "recommended" or "UK"')
    if service_class not in K_MOD:
        raise InputError(f"{service_class!r} is not a service class; use 1, 2 or 3")
    b, h = size("b", b), size("h", h)
    b = b if b.name else calc(sheet, "b", b, "Width")
    h = h if h.name else calc(sheet, "h", h, "Depth")
    member = write_member(sheet, b, h, Timber(grade, annex, service_class, load_sharing))
    sheet.text("Clause numbers are those of EN 1995-1-1:2004, with A1:2008.")
    return member


def write_member(
    sheet: Pad, b: Expr, h: Expr, timber: Timber, plies: int = 1, W_y: Expr | None = None
) -> Member:
    """`b` is the width of all the plies. `W_y` is a modulus that the engineer gives."""
    grade = grade_of("EN 1995-1-1", timber.grade)
    assert isinstance(grade, TimberGrade)
    constants = _constants(sheet, grade, timber)
    b_ply = calc(sheet, "b_1", b / plies, f"Width of one of the {plies} plies") if plies > 1 else b
    if W_y is None:
        W_y = calc(sheet, "W_y", b * h**2 / 6, "Section modulus")
    k_sys = None
    if timber.load_sharing:
        k_sys = given(sheet, "k_sys", 1.1, "A deck shares the load among like members", "6.6(2)")
    k_h = _k_h(sheet, h, grade.glulam)
    return Member(grade.glulam, timber.service_class, b, b_ply, h, W_y, k_h, k_sys, **constants)


def _constants(sheet: Pad, grade: TimberGrade, timber: Timber) -> dict[str, Expr]:
    """The characteristic and the national values, by their names in a Member."""
    source, columns = "EN 14080" if grade.glulam else "EN 338", {}
    for key, name in _STRENGTHS.items():
        value = amount(timber.strengths.get(key, getattr(grade, key)), PRESSURE, "SI")
        columns[key] = Listed(name, value, "given" if key in timber.strengths else source)
    for chosen in national_values(grade.glulam):
        columns[chosen.key] = national(chosen, timber.annex, timber.factors)
    words = f"{grade.name}, and nationally chosen values. A limit of deflection is the span over n"
    return dict(zip(columns, tabulate(sheet, words, list(columns.values()))))


def _k_h(sheet: Pad, h: Expr, glulam: bool) -> Expr:
    """3.2(3) and 3.3(3): a shallow section is stronger in bending."""
    reference, power, most, ref = ("600 mm", 0.1, 1.1, "3.3(3)") if glulam else ("150 mm", 0.2, 1.3, "3.2(3)")
    if (h >= reference).si:
        return given(sheet, "k_h", 1, f"For a depth of {reference} or more", ref)
    return calc(sheet, "k_h", minimum((lifted(reference) / h) ** power, most), "Factor for depth", ref)


def k_mod(sheet: Pad, member: Member, duration: Duration) -> Expr:
    """3.1.3(2): for the shortest load that acts."""
    if duration not in DURATIONS:
        raise InputError(f"{duration!r} is not a class of duration; use one of {', '.join(DURATIONS)}")
    value = K_MOD[member.service_class][DURATIONS.index(duration)]
    words = f"The shortest load acting is {duration}; service class {member.service_class}"
    return given(sheet, "k_mod", value, words, "Table 3.1")


def k_def(sheet: Pad, member: Member) -> Expr:
    words = f"Creep in service class {member.service_class}"
    return given(sheet, "k_def", K_DEF[member.service_class], words, "Table 3.2")
