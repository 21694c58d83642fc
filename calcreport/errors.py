"""The errors that calcreport raises on purpose."""

from __future__ import annotations

Place = tuple[str | int, ...]
"""A path of keys and list positions (from 0) into a beam file."""


class CalcReportError(Exception):
    """Base of every error that carries a message meant for the user."""


class InputError(CalcReportError, ValueError):
    """A file, quantity or argument cannot be accepted. The command line exits with 2."""


class CalculationError(CalcReportError, ValueError):
    """An expression has no value: division by zero, a singular matrix, a result that is not finite."""


class DimensionError(CalculationError):
    """Quantities of different dimensions were added, compared or converted."""


class DeliveryError(CalcReportError):
    """The input is sound but the result cannot be delivered. The command line exits with 3."""


class Refusal(InputError):
    """A fault that belongs to one place in a beam file; the reader adds the file and line."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place
