"""Quotes the places at which two texts differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

_CONTEXT = 4  # words
_MOST_COMPARED = 5000  # matching takes quadratic time, and only the first few differences are shown


def departures(found: Sequence[str], expected: Sequence[str]) -> Iterator[str]:
    pairs = enumerate(zip(found, expected))
    first = next((index for index, (a, b) in pairs if a != b), min(len(found), len(expected)))
    start = max(first - _CONTEXT, 0)
    cut = max(len(found), len(expected)) > start + _MOST_COMPARED
    found, expected = found[start : start + _MOST_COMPARED], expected[start : start + _MOST_COMPARED]
    edits = SequenceMatcher(None, found, expected, autojunk=False).get_opcodes()
    for tag, a, b, c, d in edits[: -1 if cut and len(edits) > 2 else None]:
        if tag == "equal":
            continue
        theirs, ours, before = _quoted(found[a:b]), _quoted(expected[c:d]), found[max(a - _CONTEXT, 0) : a]
        what = {
            "replace": f"it reads {theirs} where the input gives {ours}",
            "delete": f"{theirs} has been added",
            "insert": f"{ours} has been removed",
        }[tag]
        yield f"after {_quoted(before)}, {what}" if before else what


def _quoted(words: Sequence[str]) -> str:
    text = " ".join(words)
    return f'"{text}"' if len(text) <= 80 else f'"{text[:80]}…"'
