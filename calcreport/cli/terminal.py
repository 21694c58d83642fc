"""Prints. Whatever came from a file is shown as text: nothing in it can drive the terminal."""

from __future__ import annotations

import os
import re
import shutil
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from calcreport.errors import DeliveryError

# Control characters, the marks that reorder a line, and the bytes of a file name that are not text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NUMERIC = re.compile(r"[-+<]? ?\d|—$|$")
_WIDEST_COLUMN = 60  # a longer cell pushes its own row along, and not the whole table


def safe(text: str) -> str:
    """The text with each character that could drive a terminal written as its escape."""
    if text.isprintable():  # as nearly all is; the search would take several times as long
        return text
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(lines: Iterable[str]) -> None:
    """Results, on standard output."""
    text = "".join(safe(line).rstrip() + "\n" for line in lines)
    try:
        _write(sys.stdout, text)
    except OSError as error:
        raise DeliveryError(
            f"the output cannot be written: {error.strerror}; send it somewhere else"
        ) from None


def complain(message: str) -> None:
    """An error, a warning or progress, on standard error."""
    _write(sys.stderr, "".join(safe(line) + "\n" for line in message.split("\n")))


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except BrokenPipeError:  # whoever was reading, such as head, has seen enough; the files are still wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """No cell is ever cut or wrapped to suit the window: half a number would be a wrong number."""
    cells = [[safe(cell) for cell in row] for row in (header, *rows)]
    columns = []
    for index, column in enumerate(zip(*cells)):
        head, *body = column
        width = min(max(map(_width, column)), _WIDEST_COLUMN)
        is_numeric = index > 0 and all(map(_NUMERIC.match, body))
        columns.append([_padded(cell, width, is_numeric) for cell in (head, "-" * width, *body)])
    for row in zip(*columns):
        yield "  " + "  ".join(row)


def _padded(cell: str, width: int, to_the_right: bool) -> str:
    gap = " " * (width - _width(cell))
    return gap + cell if to_the_right else cell + gap


def _width(text: str) -> int:
    """In columns of a terminal."""
    if text.isascii():
        return len(text)
    spacing = [character for character in text if not unicodedata.combining(character)]
    wide = [character for character in spacing if unicodedata.east_asian_width(character) in ("W", "F")]
    return len(spacing) + len(wide)


def status_line(doing: str) -> None:
    """On a terminal only, each in place of the one before. An empty one clears the line."""
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 1
        sys.stderr.write(f"\r{safe(doing)[:width]:{width}}\r")
        sys.stderr.flush()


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
