"""Gathers all of a file's faults and words them with file, line and place."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any
from unicodedata import normalize

from calcreport.errors import InputError, Place
from calcreport.inputs.syntax import Slip, key_lines

MOST_SHOWN = 50


def folded(word: str) -> str:
    """Keys and keywords match whatever their letter case, and whether hyphenated or not."""
    return normalize("NFKC", word).strip().lower().replace("-", "_").replace(" ", "_")


def suggestion(word: str, known: Iterable[str], what: str) -> str:
    by_fold = {folded(name): name for name in known}
    if close := get_close_matches(folded(word[:60]), by_fold, 1):
        return f'did you mean "{by_fold[close[0]]}"?'
    return f"the {what} are " + ", ".join(by_fold.values()) if by_fold else f"there are no {what}"


def entry(table: Any, key: str | int) -> Any:
    """The value under a key in any letter case, or at a list position; None if there is none."""
    if isinstance(table, Mapping) and isinstance(key, str):
        if key in table:
            return table[key]
        return next((v for k, v in table.items() if folded(str(k)) == folded(key)), None)
    return table[key] if isinstance(table, list) and isinstance(key, int) and key < len(table) else None


class Faults:
    def __init__(self, file: str, text: str, data: Mapping[str, Any], slips: Iterable[Slip] = ()) -> None:
        self.file, self.text, self.data = file, text, data
        self.slips = list(slips)
        self.found: list[tuple[Place, str]] = []

    def add(self, place: Place, message: str) -> None:
        self.found.append((place, message))

    def raise_any(self) -> None:
        if self.found or self.slips:
            raise self.error()

    def error(self) -> InputError:
        exact = key_lines(self.text)
        ends = {_loosely(place[: i + 1])[-1] for place, _ in self.found for i in range(len(place))}
        loose = {_loosely(p): line for p, line in reversed(exact.items()) if _loosely(p[-1:])[0] in ends}
        entries = list(self.slips)
        for place, message in list(dict.fromkeys(self.found))[: MOST_SHOWN + 1]:
            around = (place[:depth] for depth in range(len(place), 0, -1))
            line = next(filter(None, (exact.get(p) or loose.get(_loosely(p)) for p in around)), 0)
            entries.append((line, f"{self._named(place)}: {message}" if place else message))
        entries.sort(key=lambda item: item[0] or len(self.text))
        shown = [f"{self.file}{f', line {line}' if line else ''}: {text[:600]}" for line, text in entries]
        if len(shown) > MOST_SHOWN:
            shown[MOST_SHOWN:] = [f"{self.file}: more faults follow; mend these first"]
        return InputError("\n".join(shown))

    def _named(self, place: Place) -> str:
        """`loads[2].q`, with lists counted from 1."""
        name, value = "", self.data
        for key in place:
            if isinstance(key, str):
                name += f".{key[:60]}"
            elif isinstance(value, list):
                name += f"[{key + 1}]"
            else:
                continue
            value = entry(value, key)
        return name[1:]


def _loosely(place: Place) -> Place:
    return tuple(folded(key) if isinstance(key, str) else key for key in place)
