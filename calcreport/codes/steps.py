"""How a clause writes its steps: on a Sheet, to be printed, or on a Scratch, for the numbers alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcreport.codes.national import NationalValue
from calcreport.errors import DimensionError, InputError, Refusal
from calcreport.formulas.conversions import with_conversions
from calcreport.formulas.evaluation import values_in_turn
from calcreport.formulas.expr import Expr, Operand, lifted, number, symbol, variable
from calcreport.formulas.substitution import as_numbers
from calcreport.formulas.tree import is_zero, units_in
from calcreport.sheet.entries import Column, Grid, Table
from calcreport.sheet.sheet import Sheet
from calcreport.sheet.text import Numeral, text
from calcreport.units.dimension import FORCE, LENGTH, Dimension
from calcreport.units.display import SYSTEMS
from calcreport.units.reading import read_unit
from calcreport.units.unit import ONE, Typed, Unit

MOMENT = FORCE * LENGTH
KEPT = 128  # how many sections a clause is kept set up for

Values = dict[str, NDArray[np.float64]]


class OutsideClause(Refusal):
    """A section that a clause does not cover. Another section may do."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(("section",), message)
        self.reason = reason  # a few words, for a table of rival sections


class Scratch:
    """Keeps a clause's steps without printing them.

    A step may depend on unknowns. `run` then gives every step for whole arrays of them at once, which is how
    the search for the worst arrangement uses the very formulas that the report prints.
    """

    units = None

    def __init__(self) -> None:
        self._known: Values = {}
        self._unknowns: dict[str, Expr] = {}
        self._waiting: list[tuple[Expr, Expr]] = []
        self._route: set[tuple[str, str, str]] = set()

    @property
    def route(self) -> frozenset[tuple[str, str, str]]:
        """Tells a clause's branches apart: the name, reference and outermost operation of each cited step."""
        return frozenset(self._route)

    def unknown(self, name: str, unit: str = "") -> Expr:
        self._unknowns[name] = variable(name, read_unit(unit) if unit else ONE)
        return self._unknowns[name]

    def keep(self, name: str, formula: Expr, ref: str = "") -> Expr:
        if ref:
            self._route.add((name, ref, formula.op))
        unit = _display_unit(formula.dim, "SI")
        if formula.free:
            self._waiting.append((variable(name, unit), formula))
            return self._waiting[-1][0]
        self._known[_key(name)] = formula.si
        return symbol(name, number(formula.si, unit))

    def known(self, name: str) -> float:
        """The value of a step that depends on no unknown."""
        return float(self._known[name])

    def run(self, **unknowns: ArrayLike) -> Values:
        """Every step's value in N and m, by its name: "chi_LT,mod" is chi_LT_mod."""
        values = {self._unknowns[name]: np.asarray(value, dtype=float) for name, value in unknowns.items()}
        found = values_in_turn(self._waiting, values)
        return self._known | {_key(step.name): value for step, value in found.items()}

    def numbers(self, **unknowns: float) -> dict[str, float]:
        """The same for one value of each unknown."""
        return {name: float(value) for name, value in self.run(**unknowns).items()}


Pad = Sheet | Scratch


@cache
def _key(name: str) -> str:
    return name.replace("_bar", "").replace(",", "_")


@cache
def _display_unit(dim: Dimension, system: str) -> Unit:
    """Sizes and section properties as the catalogues give them."""
    units = SYSTEMS[system]
    for unit in (ONE, units.force, units.moment, units.stress, units.size, units.size**2):
        if unit.dim == dim:
            return unit
    power = next(power for power in (3, 4, 6) if dim == LENGTH**power)
    return read_unit("in" if system == "US" else "cm") ** power


def _system(sheet: Sheet, formula: Expr) -> str:
    return sheet.units or ("US" if any(unit.us for unit in units_in(formula)) else "SI")


def calc(sheet: Pad, name: str, formula: Operand, words: object, ref: str = "") -> Expr:
    """A worked step, in the usual unit of its kind."""
    formula = lifted(formula)
    if isinstance(sheet, Scratch):
        return sheet.keep(name, formula, ref)
    unit = _display_unit(formula.dim, _system(sheet, formula))
    return sheet.calc(name, with_conversions(formula, unit), words, unit=unit.plain or None, ref=ref)


def given(sheet: Pad, name: str, value: Operand, words: object, ref: str = "") -> Expr:
    """A value that a standard or the engineer gives."""
    if isinstance(sheet, Scratch):
        return sheet.keep(name, lifted(value), ref)
    return sheet.input(name, value, words, ref=ref)


def size(name: str, value: Operand, dim: Dimension = LENGTH) -> Expr:
    """An argument that a user's worksheet may give. A wrong sign would raise a resistance unseen."""
    found = of_kind(name, value, dim)
    if not found.free and found.si < 0:
        raise InputError(f"{name} must not be negative")
    return found


def of_kind(name: str, value: Operand, dim: Dimension) -> Expr:
    """A bare 0 suits any dimension."""
    found = lifted(value)
    if is_zero(found) and dim != found.dim:
        return number(0.0, _display_unit(dim, "SI"), "0")
    if found.dim != dim:
        raise DimensionError(f"{name} must be {dim}, but it is {found.dim}")
    return found


@dataclass(frozen=True)
class Listed:
    """A column of a table of given values."""

    name: str
    value: Expr  # a number
    source: str = ""


def national(value: NationalValue, annex: str, overrides: Mapping[str, float]) -> Listed:
    """The annex's value over its clause, or the engineer's, marked as given."""
    if value.key in overrides:
        return Listed(value.symbol, lifted(overrides[value.key]), "given")
    return Listed(value.symbol, lifted(value.by_annex[annex]), value.clause)


def amount(value: float, dim: Dimension, system: str) -> Expr:
    """A value as it was typed or, if it was computed, in the usual unit of its kind."""
    return lifted(value) if isinstance(value, Typed) else number(value, _display_unit(dim, system))


def tabulate(sheet: Pad, words: object, columns: Sequence[Listed], ref: str = "") -> list[Expr]:
    """Given values side by side, each over its source. Returns their symbols."""
    if isinstance(sheet, Scratch):
        return [symbol(column.name, column.value) for column in columns]
    shown = [c.value if c.value.digits else as_numbers(c.value, sheet.digits, c.value.unit) for c in columns]
    heads = tuple(Column(text(variable(column.name)), column.value.unit) for column in columns)
    rows = [tuple(text(Numeral(value.digits)) for value in shown)]
    if any(column.source for column in columns):
        rows.append(tuple(text(column.source) for column in columns))
    table = Table(Grid(heads, tuple(rows), keys=0), description=text(words), ref=text(ref))
    step = sheet.add(table).number
    return [symbol(column.name, value, step, owner=sheet) for column, value in zip(columns, shown)]
