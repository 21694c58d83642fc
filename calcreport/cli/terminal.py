"""Prints. Whatever came from a file is shown as text: nothing in it can drive the terminal."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from calcreport.errors import DeliveryError

# Control characters, the marks that reorder a line, and the bytes of a file name that are not text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NUMERIC = re.compile(r"[-+<]? ?\d|—$|$")
_WIDEST_COLUMN = 60  # a longer cell pushes its own row along, and not the whole table


def safe(text: str) -> str:
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(lines: Iterable[str]) -> None:
    text = "".join(safe(line).rstrip() + "\n" for line in lines)
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DeliveryError(
            f"the output cannot be written: {error.strerror}; send it somewhere else"
        ) from None


def complain(message: str) -> None:
    sys.stderr.write("".join(safe(line) + "\n" for line in message.split("\n")))
    sys.stderr.flush()


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """No cell is ever cut or wrapped to suit the window: half a number would be a wrong number."""
    cells = [list(map(safe, row)) for row in (header, *rows)]
    columns = list(zip(*cells))
    widths = [min(max(map(_width, column)), _WIDEST_COLUMN) for column in columns]
    numeric = [False, *(all(map(_NUMERIC.match, column[1:])) for column in columns[1:])]
    for row in (cells[0], ["-" * width for width in widths], *cells[1:]):
        gaps = (" " * (width - _width(cell)) for cell, width in zip(row, widths))
        yield "  " + "  ".join(
            gap + cell if right else cell + gap for cell, gap, right in zip(row, gaps, numeric)
        )


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))


@contextmanager
def progress(total: int) -> Iterator[Callable[[str], None]]:
    """Call what this gives with each name as it is finished. A log gets lines, and a terminal a bar."""
    if total == 1:
        yield lambda name: None
    elif sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        console = Console(stderr=True, soft_wrap=True, highlight=False, markup=False, emoji=False)
        columns = "Building", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        with Progress(*columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
            task = bar.add_task("", total=total)
            yield lambda name: bar.advance(task)
    else:
        counts = iter(range(1, total + 1))
        yield lambda name: complain(f"[{next(counts)}/{total}] {name}")
