"""The errors that calcreport raises on purpose."""

from __future__ import annotations

import errno
import os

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


class MissingLibrary(DeliveryError):
    """A system library that the PDF needs is not installed. The other outputs can still be written."""


class Refusal(InputError):
    """A fault that belongs to one place in a beam file; the reader adds the file and line."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place


DONE, FINDING, BAD_INPUT, UNDELIVERED = range(4)
"""The exit statuses. A finding is a failed design check, a mismatch or a change."""


def explained(error: Exception, subject: str) -> tuple[int, str]:
    """The exit status and the message for whatever went wrong while working on the file `subject`."""
    if isinstance(error, InputError):
        status, message = BAD_INPUT, str(error)
    elif isinstance(error, CalcReportError):
        status, message = UNDELIVERED, str(error)
    elif isinstance(error, MemoryError):
        status, message = UNDELIVERED, "out of memory; split the job or lower its detail"
    elif isinstance(error, OSError) and error.errno in (errno.EACCES, errno.ENAMETOOLONG) and error.filename:
        status, message = BAD_INPUT, f"{error.filename}: {error.strerror}; check its name and its folder"
    elif os.environ.get("CALCREPORT_DEBUG"):
        raise error
    else:
        status = UNDELIVERED
        message = (
            f"calcreport failed ({type(error).__name__}: {error}). This is a fault in the program; "
            "report it with this file and the output of the same command under CALCREPORT_DEBUG=1"
        )
    return status, message if message.startswith(subject) else f"{subject}: {message}"
