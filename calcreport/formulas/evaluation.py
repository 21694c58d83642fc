"""The value of a formula, at one place or at many at once. What has no value comes out as NaN."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from calcreport.errors import CalculationError
from calcreport.formulas import calculus, zeros
from calcreport.formulas.calculus import Array, Gaps
from calcreport.formulas.operation import Values
from calcreport.formulas.operations import OPERATIONS
from calcreport.formulas.tree import AnyNode, Node, Value

_MOST_WORK = 20_000_000  # about a minute


def value_of(formula: AnyNode, values: Mapping[AnyNode, Value] | None = None) -> Value:
    """In N, m, K and s, with `values` for the formula's variables."""
    with np.errstate(all="ignore"):
        return _Evaluation().of(formula, dict(values.items()) if values else {}, None)


def values_in_turn(
    steps: Sequence[tuple[AnyNode, AnyNode]], values: Mapping[AnyNode, Value]
) -> dict[Node, Value]:
    """The `values`, and with them each step's: a variable, and its formula, which may use earlier ones."""
    evaluation, found = _Evaluation(), dict[Node, Value](values.items())
    with np.errstate(all="ignore"):
        for variable, formula in steps:
            found[variable] = evaluation.of(formula, found, None)
    return found


def curve(formula: Node, variable: Node, start: float, end: float) -> tuple[Array, Array]:
    """Points to draw the formula through, with two at each jump."""
    with np.errstate(all="ignore"):
        return calculus.sampled(_Evaluation().along(formula, variable, {}), start, end)


def roots(formula: Node, variable: Node, start: float, end: float) -> Array:
    """Every place where the formula is zero; some perhaps twice."""
    with np.errstate(all="ignore"):
        return zeros.every(_Evaluation().along(formula, variable, {}), np.array([start]), np.array([end]))[1]


class _Evaluation:
    """The Evaluator that operations are given."""

    _work = 0

    def spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise CalculationError("the formula takes too long to evaluate; split it into steps")

    def of(self, formula: Node, values: Values, gaps: Gaps) -> Value:
        if formula.si is not None:
            return formula.si
        if formula.op == "variable":
            return values[formula]
        self.spend(1)
        if formula.free and _has_no_axis_to_spare(formula, values):
            return self._one_by_one(formula, values)
        operation = OPERATIONS[formula.op]
        if operation.evaluate:
            return operation.evaluate(formula, self, values, gaps)
        operands = [self.of(arg, values, gaps) if arg.si is None else arg.si for arg in formula.args]
        if gaps is not None and operation.switches:
            gaps += operation.switches(*operands)
        assert operation.compute, f"{operation.name} needs either compute or evaluate"
        return operation.compute(*operands)

    def _one_by_one(self, formula: Node, values: Values) -> Value:
        variables = list(formula.free)
        places = np.broadcast(*(values[variable] for variable in variables))
        found = [self.of(formula, dict(zip(variables, place)), None) for place in places]
        return np.reshape(found, places.shape + formula.shape)

    def along(self, formula: Node, variable: Node, others: Values) -> calculus.Family:
        def family(rows: Array, x: Array, gaps: Gaps) -> Array:
            self.spend(x.size * (formula.depth + 1) // 100)
            values = {other: column[rows, None] for other, column in others.items()}
            return np.broadcast_to(self.of(formula, {**values, variable: x}, gaps), x.shape)

        return family


def _has_no_axis_to_spare(formula: Node, values: Values) -> bool:
    """Whether an operand is a vector that depends on a variable, and is wanted at many places."""
    for arg in formula.args:
        if arg.shape and arg.free:
            return any(np.ndim(values[variable]) for variable in formula.free)
    return False
