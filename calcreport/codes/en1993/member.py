"""A section in a steel: its strength, the national values, and its class. Clauses 3.2, 5.5 and 6.1."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcreport.codes.en1993.national import ANNEXES, national_values
from calcreport.codes.grades import grade_of
from calcreport.codes.steel.grades import PRODUCT_STANDARD, TABLE_3_1
from calcreport.codes.steel.shape import Shape, named_shape, write_shape
from calcreport.codes.steps import Listed, OutsideClause, Pad, amount, calc, given, national, tabulate
from calcreport.errors import InputError, Refusal
from calcreport.formulas.expr import Expr, lifted
from calcreport.formulas.substitution import as_numbers
from calcreport.maths import sqrt
from calcreport.sheet.sheet import Sheet
from calcreport.units.dimension import PRESSURE

NAMES = {"h": "h", "b": "b", "tw": "t_w", "tf": "t_f", "r": "r", "area": "A", "I": "I_y"}
NAMES |= {"W": "W_el,y", "Wpl": "W_pl,y", "Iz": "I_z", "It": "I_t", "Iw": "I_w"}

_LIMITS = {"Flange": (9, 10, 14), "Web": (72, 83, 124)}  # of c/t for classes 1 to 3, times ε
_STRONGEST = 460e6


@dataclass(frozen=True)
class Steel:
    """What is known of the material, in Pa."""

    grade: str
    E: float
    G: float
    f_y: float | None = None  # in place of the grade's
    annex: str = "recommended"
    factors: Mapping[str, float] = field(default_factory=dict, hash=False)  # in place of the annex's values


@dataclass(frozen=True, eq=False)
class Member:
    """The symbols that the clauses draw on."""

    name: str
    rolled: bool
    annex: str
    section_class: int
    h: Expr
    b: Expr
    t_w: Expr
    t_f: Expr
    r: Expr  # 0 for a welded section
    h_w: Expr
    A: Expr
    W_el: Expr
    W_pl: Expr
    I_z: Expr
    I_t: Expr
    I_w: Expr
    E: Expr
    G: Expr
    f_y: Expr
    epsilon: Expr
    gamma_M0: Expr
    gamma_M1: Expr
    eta: Expr
    lambda_LT0: Expr
    beta: Expr

    @property
    def W_y(self) -> Expr:
        """The modulus that the class allows."""
        return self.W_pl if self.section_class <= 2 else self.W_el


def section(sheet: Sheet, name: str, grade: str, *, annex: str) -> Member:
    """Writes a rolled section's properties, its strength, the national values and its class."""
    if annex not in ANNEXES:
        raise InputError(f'{annex!r} is not an annex; use "recommended" or "UK"')
    steel, shape = grade_of("EN 1993-1-1", grade), named_shape(name)
    member = write_member(sheet, shape, Steel(steel.name, steel.E, steel.G, annex=annex))
    sheet.text("Clause numbers are those of EN 1993-1-1:2005, unless another part is named.")
    return member


def write_member(sheet: Pad, shape: Shape, steel: Steel) -> Member:
    """Refuses a section of class 4."""
    found = write_shape(sheet, shape, NAMES, [key for key in NAMES if key != "I"])
    h, b, t_w, t_f = (found[key] for key in ("h", "b", "tw", "tf"))
    constants = _constants(sheet, shape, steel)
    f_y = _f_y(sheet, shape, steel)
    epsilon = calc(sheet, "epsilon", sqrt("235 MPa" / f_y), "Material factor", "Table 5.2")
    h_w = calc(sheet, "h_w", h - 2 * t_f, "Depth of the web")
    if shape.rolled:
        r = found["r"]
        outstand, web = (b - t_w - 2 * r) / (2 * t_f), (h_w - 2 * r) / t_w
    else:
        r = lifted(0)
        outstand, web = (b - t_w) / (2 * t_f), h_w / t_w
    ratios = {
        "Flange": calc(sheet, "lambda_f", outstand, "Flange outstand, c/t", "Table 5.2"),
        "Web": calc(sheet, "lambda_w", web, "Web in bending, c/t", "Table 5.2"),
    }
    section_class = _classified(sheet, shape, ratios, epsilon)
    return Member(
        name=shape.name, rolled=shape.rolled, annex=steel.annex, section_class=section_class,
        h=h, b=b, t_w=t_w, t_f=t_f, r=r, h_w=h_w,
        A=found["area"], W_el=found["W"], W_pl=found["Wpl"],
        I_z=found["Iz"], I_t=found["It"], I_w=found["Iw"],
        f_y=f_y, epsilon=epsilon, **constants,
    )  # fmt: skip


def _constants(sheet: Pad, shape: Shape, steel: Steel) -> dict[str, Expr]:
    """The moduli and the national values, by their names in a Member."""
    system = sheet.units or "SI"
    columns = {
        "E": Listed("E", amount(steel.E, PRESSURE, system)),
        "G": Listed("G", amount(steel.G, PRESSURE, system)),
    }
    for value in national_values(shape.rolled):
        columns[value.key] = national(value, steel.annex, steel.factors)
    origin = "the UK annex" if steel.annex == "UK" else "as recommended, but with η = 1"
    words = f"Moduli, and nationally chosen values: {origin}"
    return dict(zip(columns, tabulate(sheet, words, list(columns.values()))))


def _f_y(sheet: Pad, shape: Shape, steel: Steel) -> Expr:
    """3.2.1, for the thickest part. The UK takes the product standard's values."""
    grade_of("EN 1993-1-1", steel.grade)
    if steel.f_y is not None:
        if steel.f_y > _STRONGEST * (1 + 1e-12):
            message = "EN 1993-1-1, 3.2.1 covers steels up to S460; give fy of at most 460 MPa"
            raise Refusal(("material", "fy"), message)
        return given(sheet, "f_y", steel.f_y, "Yield strength, given")
    table, ref = (PRODUCT_STANDARD, "NA.2.4") if steel.annex == "UK" else (TABLE_3_1, "Table 3.1")
    for thickness, strength in table[steel.grade].items():
        if shape.thickest <= thickness * 1e-3 * (1 + 1e-12):
            words = f"Yield strength of {steel.grade}, up to {thickness} mm thick"
            if steel.annex == "UK":
                words += ", from EN 10025"
            return given(sheet, "f_y", f"{strength} MPa", words, ref)
    raise OutsideClause(
        f"over {thickness} mm thick (3.2.1)",
        f"{shape.name} is {shape.thickest * 1e3:.4g} mm thick, and EN 1993-1-1, 3.2.1 ({ref}) gives the "
        f"yield strength of {steel.grade} up to {thickness} mm; give fy in [material]",
    )


def _classified(sheet: Pad, shape: Shape, ratios: Mapping[str, Expr], epsilon: Expr) -> int:
    """5.5.2: the highest class of any part."""
    classes = {}
    for part, ratio in ratios.items():
        exceeded = [limit for limit in _LIMITS[part] if ratio.si > limit * epsilon.si * (1 + 1e-12)]
        classes[part] = 1 + len(exceeded)
        if classes[part] == 4:
            raise OutsideClause(
                "class 4 (Table 5.2)",
                f"{shape.name} is of class 4 to EN 1993-1-1, 5.5.2 and Table 5.2: its {part.lower()} has "
                f"c/t = {ratio.si:.4g}, above {exceeded[-1]}ε = {exceeded[-1] * epsilon.si:.4g}. Effective "
                f"sections are not covered; choose a thicker {part.lower()} or a lower grade",
            )
    if isinstance(sheet, Sheet):
        rows = [
            [
                part,
                (ratio, " = ", as_numbers(ratio, sheet.digits)),
                *((n * epsilon, " = ", as_numbers(n * epsilon, sheet.digits)) for n in _LIMITS[part]),
                str(classes[part]),
            ]
            for part, ratio in ratios.items()
        ]
        header = ["Part", "c/t", "Limit of class 1", "Limit of class 2", "Limit of class 3", "Class"]
        sheet.table(header, rows, f"The section is of class {max(classes.values())}", ref="5.5.2, Table 5.2")
    return max(classes.values())
