"""Parses TOML, shows the fix for the usual slips, and finds the line of a key."""

from __future__ import annotations

import json
import re
import tomllib
from decimal import Decimal
from typing import Any

from calcreport.errors import Place

DEEPEST = 12
MOST_OPENED = 100_000  # tables and lists; a job at all the other limits has under half as many
MOST_SLIPS = 25

_STRING = (
    r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+(?:"{3,5})?|' + r"'''(?:[^']++|'(?!''))*+(?:'{3,5})?|"
    r'"(?:[^"\\\n]++|\\.)*+"?|' + r"'[^'\n]*+'?"
)
_TOKEN = re.compile(rf"""{_STRING}|#[^\n]*+|[\[\]{{}}=,.\n]|[^\s\[\]{{}}=,.#"']++""")
_QUOTED = r"""("(?:[^"\\]|\\.)*"|'[^']*'|#.*)"""
_BARE_VALUE = re.compile(
    _QUOTED + r"""|(?:(?<=[=\[,])|^(?=\s*\d))(\s*)"""
    r"""((?:[-+]?\d+,(?=\d+ ?[A-Za-z]))?[^\s"'\[\]{},=#](?:[^"\[\]{},=#]|(?<=\d)")*?)(?=\s*(?:[,\]}#]|$))"""
)

Slip = tuple[int, str]


def parse(text: str) -> tuple[dict[str, Any] | None, list[Slip]]:
    """The data and the slips by line. Data comes with slips where mending them made the file readable."""
    if slip := _too_nested(text):
        return None, [slip]
    lines = text.split("\n")
    causes: dict[int, str] = {}

    def slips() -> list[Slip]:
        return [(number, f"{cause}; write: {lines[number - 1].strip()}") for number, cause in causes.items()]

    for _ in range(MOST_SLIPS if len(text) < 100_000 else 2):
        try:
            return tomllib.loads("\n".join(lines), parse_float=Decimal), slips()
        except tomllib.TOMLDecodeError as error:
            found = re.search(r"\(at line (\d+)", str(error))
            number = int(found[1]) if found else len(text.rstrip().split("\n"))
            mend = _mend(lines[number - 1])
            if mend is None:
                causes.pop(number, None)  # a fix that did not work is not offered
                return None, [*slips(), (number, _explained(str(error), text.split("\n")[number - 1]))]
            causes.setdefault(number, mend[0])
            lines[number - 1] = mend[1]
        except (ValueError, ArithmeticError):
            long = re.search(r"[\d_]{15}", text)
            return None, [
                (text.count("\n", 0, long.start() if long else 0) + 1, "a number is too long; shorten it")
            ]
    return None, slips()


def _too_nested(text: str) -> Slip | None:
    """tomllib takes a kilobyte for each table, and time that grows with the square of the nesting."""
    depth = dots = opened = 0
    for token in _TOKEN.finditer(text):
        mark = token[0]
        if mark == ".":
            dots += 1
        elif mark in "[]{}=,\n":
            depth, dots = max(depth + (mark in "[{") - (mark in "]}"), 0), 0
        opened += mark in ".[{"
        if max(depth, dots) > DEEPEST:
            cause = f"nested deeper than the limit of {DEEPEST} levels; a beam file needs at most 4"
        elif opened > MOST_OPENED:
            cause = f"more tables, lists and decimals than the limit of {MOST_OPENED:,}; split the job"
        else:
            continue
        return text.count("\n", 0, token.start()) + 1, cause
    return None


def _mend(line: str) -> tuple[str, str] | None:
    """The cause of a slip in this line, and the line mended."""
    if len(line) > 2000:
        return None
    unquoted = line if _is_header(line) else _BARE_VALUE.sub(_quoted, line)
    mends = (
        ("curly quotes are not TOML quotes", re.sub("[“”„«»]", '"', line)),
        ("an inch mark inside quotes needs a backslash", re.sub(r'(?<=\d)""(?!")', r'\\""', line)),
        ("curly quotes are not TOML quotes", re.sub('[‘’]([^‘’"]*)[‘’]', r'"\1"', line)),
        ("a special space stands outside the quotes", re.sub(r"[^\S \t]|[\u200b\ufeff]", " ", line)),
        ("a number needs a decimal point", re.sub(r"(=\s*-?\d+),(\d+\s*(?:[,}#]|$))", r"\1.\2", line)),
        (
            "a number needs a digit before its point",
            re.sub(r"(=\s*-?)(\.\d+\s*(?:[,}#]|$))", r"\g<1>0\2", line),
        ),
        ("true and false are lower case", re.sub(r"(?i)=\s*(true|false)\b", lambda m: m[0].lower(), line)),
        ("a value with a unit or a word needs quotes", unquoted),
    )
    return next(((cause, mended) for cause, mended in mends if mended != line), None)


def _is_header(line: str) -> bool:
    return line.lstrip().startswith("[")


def _quoted(found: re.Match[str]) -> str:
    if found[1]:
        return found[0]
    try:
        tomllib.loads(f"x = {found[3]}")
    except ValueError:
        return found[2] + json.dumps(found[3], ensure_ascii=False)
    return found[0]


def _explained(error: str, line: str) -> str:
    cause = re.sub(r" \(at .*\)$", "", error)
    cure = "check its quotes, commas and brackets, and those of the line before"
    if "twice" in cause or "overwrite" in cause:
        cure = "give each key and table once, and start each load with [[loads]]"
    elif line.lstrip().startswith("```"):
        cure = "remove this Markdown fence, and the one that closes it"
    elif "\\" in cause:
        cure = 'write a backslash as "\\\\", or use "/" in a path'
    return f"not valid TOML ({cause[:100]}) in `{line.strip()[:80]}`; {cure}"


def key_lines(text: str) -> dict[Place, int]:
    """The line of every table, key and list entry of a valid TOML text."""
    lines: dict[Place, int] = {}
    counts: dict[Place, int] = {}
    table: Place = ()
    value: Place | None = None  # the place of the value that comes next; None while a key is being read
    key: list[str] = []
    stack: list[tuple[Place, int | None]] = []  # open lists with their next index, and open inline tables
    line, header = 1, 0

    def note(place: Place) -> None:
        while place and place not in lines:
            lines[place], place = line, place[:-1]

    for token in (found[0] for found in _TOKEN.finditer(text)):
        if token == "\n" and not stack:
            value, key, header = None, [], 0
        elif token in ".\n" or token[0] == "#":
            pass
        elif token == "[" and value is None:
            header += 1
        elif token == "]" and header:
            table = () if key else table
            for index, part in enumerate(key):
                table += (part,)
                if header == 2 and index == len(key) - 1:
                    counts[table] = counts.get(table, -1) + 1
                table += (counts[table],) if table in counts else ()
            note(table)
            key = []
        elif token in "]}":
            value = stack.pop()[0] if stack else None
        elif token == "," and stack:
            place, entry = stack[-1]
            stack[-1] = place, None if entry is None else entry + 1
            value = None if entry is None else (*place, entry + 1)
        elif token == "=":
            value, key = (*(stack[-1][0] if stack else table), *key), []
            note(value)
        elif value is None:
            key.append(token.strip("\"'"))
        else:
            note(value)
            if token in "[{":
                stack.append((value, 0 if token == "[" else None))
                value = (*value, 0) if token == "[" else None
        line += token.count("\n")
    return lines
