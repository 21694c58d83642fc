"""Results as plain text, for the terminal and for lists of changes, rounded as the report rounds them."""

from __future__ import annotations

import math

from calcreport.sheet.digits import figures, fixed, significant
from calcreport.units.unit import Unit


def figure(value: float, unit: Unit, digits: int) -> str:
    scaled = value / unit.factor
    return figures(scaled, digits) if math.isfinite(scaled) else "not finite"


def measure(value: float, unit: Unit, digits: int) -> str:
    return f"{figure(value, unit, digits)} {unit}".strip()


def utilisation(value: float | None, passed: bool) -> str:
    """A check that fails never shows 1.00."""
    if value is None:
        return "none"
    return fixed(value if passed else max(value, 1.01), 2) if abs(value) < 1e6 else significant(value, 3)


def state(passed: bool) -> str:
    return "PASS" if passed else "FAIL"
