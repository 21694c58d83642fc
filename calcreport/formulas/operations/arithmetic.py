"""Sums, products, powers and roots. Adding 0.0 to a result turns −0 into 0."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

import numpy as np

from calcreport.errors import CalculationError, DimensionError
from calcreport.formulas import rules
from calcreport.formulas.notation import Form, Notation, Rank
from calcreport.formulas.operation import Operation, Result, all_together, every_operand, first_operand
from calcreport.formulas.tree import Dimensions, Node, Operands, Shape, Value
from calcreport.units.dimension import NUMBER, Dimension, Power


def _sum_rule(args: Operands) -> Result:
    shape = rules.common_shape(args)
    if len(shape) == 2 and not all(arg.shape for arg in args):
        raise CalculationError("a single value cannot be added to a matrix; build one with maths.matrix")
    if not shape or all(isinstance(arg.dim, Dimension) for arg in args):
        return rules.common_dimension(args, "add or subtract"), shape
    return _sum_of_mixed(args, shape), shape


def _sum_of_mixed(args: Operands, shape: Shape) -> Dimensions:
    dims, known = np.full(shape, NUMBER, dtype=object), np.zeros(shape, dtype=bool)
    for arg in args:
        own = np.broadcast_to(rules.entry_dimensions(arg), shape)
        nonzero = np.broadcast_to(rules.nonzero_entries(arg), shape)
        clashes = known & nonzero & (own != dims)
        if clashes.any():
            raise DimensionError(
                f"an entry of {arg!r} is {own[clashes][0]}, and cannot be added to {dims[clashes][0]}"
            )
        dims, known = np.where(known, dims, own), known | nonzero
    return rules.merged(dims)


def _added(*terms: Value) -> Value:
    return rules.zero_below(sum(terms[1:], terms[0]), rules.ROUND_OFF * sum(map(abs, terms)))


def _dimensions(a: Node, b: Node) -> tuple[Dimensions, Dimensions]:
    """Both as Dimensions, or both as arrays of them."""
    if isinstance(a.dim, Dimension) and isinstance(b.dim, Dimension):
        return a.dim, b.dim
    return rules.entry_dimensions(a), rules.entry_dimensions(b)


def _product_rule(args: Operands) -> Result:
    shape, (a, b) = rules.common_shape(args), args
    if len(a.shape) == len(b.shape) == 2:
        raise CalculationError(f"{a!r} * {b!r} would print as a matrix product; write @ for that")
    left, right = _dimensions(a, b)
    return rules.merged(left * right), shape


def _quotient_rule(args: Operands) -> Result:
    shape, (a, b) = rules.common_shape(args), args
    if len(b.shape) == 2:
        raise CalculationError(f"cannot divide by the matrix {b!r}; use maths.solve")
    above, below = _dimensions(a, b)
    return rules.merged(above / below), shape


def _why_no_quotient(quotient: Node) -> str:
    divisor = quotient.args[1]
    if np.all(divisor.si):
        return f"{quotient!r} is not a finite real number"
    return f"division by zero in {quotient!r}: {divisor!r} is 0"


@lru_cache(maxsize=256)
def as_power(exponent: float) -> Power | None:
    """The simple fraction that a number stands for, if there is one."""
    power = Fraction(exponent).limit_denominator(1000)
    if abs(power - exponent) > 1e-12:
        return None
    return int(power) if power.denominator == 1 else power


def _raised(args: Operands, is_root: bool) -> Result:
    base, exponent = args
    rules.require_plain([exponent], "an exponent")
    rules.require_single([exponent], "an exponent")
    if len(base.shape) == 2:
        raise CalculationError(f"{base!r} is a matrix; use @ for its powers and maths.solve for its inverse")
    if rules.is_plain(base):
        return NUMBER, base.shape
    if exponent.si is None:
        kind = rules.kind_in_words(base.dim)
        raise DimensionError(f"{base!r} is {kind}, so its exponent cannot be a variable")
    power = as_power(float(exponent.si))
    if is_root:
        power = as_power(float(1 / power)) if power else None
    if power is None:
        kind = rules.kind_in_words(base.dim)
        raise DimensionError(
            f"{base!r} is {kind}; divide it by its unit before taking this power, with .in_unit()"
        )
    return rules.merged(base.dim**power), base.shape


def _root(value: Value, degree: Value) -> Value:
    """An odd root of a negative number is real."""
    if isinstance(degree, float) and degree == 2:  # the usual case, for speed
        return np.power(value, 0.5)
    odd = np.sign(value) * abs(value) ** (1 / degree)
    return np.where(degree % 2 == 1, odd, np.power(value, 1 / degree))[()]


ENTRIES = (
    Operation(
        "add",
        _sum_rule,
        _added,
        Notation(Form.TERMS, rank=Rank.SUM),
        alike=all_together,
        carries=every_operand,
        substitute=rules.operands_in_kind,
    ),
    Operation(
        "neg",
        rules.like_its_operand,
        lambda a: 0.0 - a,
        Notation(Form.NEGATIVE, rank=Rank.SUM),
        carries=first_operand,
    ),
    Operation(
        "mul",
        _product_rule,
        lambda a, b: a * b + 0.0,
        Notation(Form.PRODUCT, plain="*", rank=Rank.PRODUCT),
        powers=(1, 1),
    ),
    Operation(
        "div",
        _quotient_rule,
        lambda a, b: a / b + 0.0,
        Notation(Form.FRACTION, plain="/", rank=Rank.PRODUCT),
        why_no_value=_why_no_quotient,
        powers=(1, -1),
    ),
    Operation(
        "pow", lambda args: _raised(args, is_root=False), np.power, Notation(Form.POWER, rank=Rank.POWER)
    ),
    Operation(
        "root", lambda args: _raised(args, is_root=True), _root, Notation(Form.RADICAL, rank=Rank.POWER)
    ),
)
