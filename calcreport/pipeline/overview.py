"""`--table`: a spreadsheet with a row for each beam, holding its section, utilisations and reactions."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from calcreport.beam.limit_states import loadings
from calcreport.errors import InputError
from calcreport.pipeline.outputs import replace_files
from calcreport.pipeline.solving import UNVERIFIED, Solved

if TYPE_CHECKING:
    from calcreport.beam.model import Effect
    from calcreport.beam.outcome import Outcome
    from calcreport.beam.sections import Section

Cell = str | float
Line = Mapping[str, Cell]
"""One beam's cells, by the heads of their columns."""

_FIRST = ("Name", "Result", "Section", "Grade", "Utilisation", "Governed by")
_LAST = "Remarks"
_UTILISATION = "Utilisation: "
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class _Checked(NamedTuple):
    title: str
    utilisation: float | None
    passed: bool

    def severity(self) -> tuple[bool, float]:
        return not self.passed, self.utilisation or 0.0


def check_table(path: Path, others: Sequence[Path | None]) -> None:
    """Refuses, before any work is done, a table that cannot be written or would overwrite an input."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: --table writes a .xlsx or a .csv file; give it one of those endings")
    if any(
        other and os.path.realpath(other).casefold() == os.path.realpath(path).casefold() for other in others
    ):
        raise InputError(f"{path}: is an input and would be overwritten; give --table another name")


def failed_line(name: str, message: str) -> Line:
    return {"Name": name, "Result": "ERROR", _LAST: message}


def solved_line(name: str, solved: Solved) -> Line:
    if not solved.verified:
        return failed_line(name, UNVERIFIED)
    beam, checks = solved.file.job.beam, list(_checks(solved))
    line: dict[str, Cell] = {
        "Name": name,
        "Result": "not checked",
        "Section": ", ".join(dict.fromkeys(map(_described, beam.sections))),
        "Grade": ", ".join(dict.fromkeys(material.grade for material in beam.materials)),
    }
    if checks:
        title, utilisation, _ = max(checks, key=_Checked.severity)
        line |= {"Result": "PASS" if solved.passed else "FAIL", "Governed by": title}
        line["Utilisation"] = "" if utilisation is None else utilisation
    for title in dict.fromkeys(check.title for check in checks):
        worst = max((check for check in checks if check.title == title), key=_Checked.severity)
        verdict = "PASS" if worst.passed else "FAIL"
        line[_UTILISATION + title] = verdict if worst.utilisation is None else worst.utilisation
    return line | dict(_reactions(solved)) | {_LAST: " ".join(solved.warnings)}


def _checks(solved: Solved) -> Iterator[_Checked]:
    for result in solved.solution.checks:
        yield _Checked(result.check.name, result.utilisation, result.passed)
    for check in solved.design.worst() if solved.design else ():
        yield _Checked(check.title, check.utilisation, check.passed)


def _described(section: Section) -> str:
    if section.name:
        return section.name
    values = section.sizes or {"I": section.properties["I"]}
    sizes = " ".join(f"{key} = {getattr(value, 'shown', value)}" for key, value in values.items())
    return f"{section.shape} {sizes}" if section.shape else sizes


def _reactions(solved: Solved) -> Iterator[tuple[str, float]]:
    """Each case's, unfactored and with all its loads acting; then the ultimate combinations' envelope."""
    analysis, system = solved.solution.analysis, solved.file.system
    beam = analysis.job.beam
    ultimate = [
        outcome for outcome in loadings(analysis).ultimate if outcome in analysis.combinations.values()
    ]

    def columns(head: str, effect: Effect, x: float) -> Iterator[tuple[str, float]]:
        unit = system.of(effect)

        def bounds(outcome: Outcome) -> list[float]:
            return [float(value) / unit.factor for value in outcome.bounds(effect, x)[:, 0]]

        for case, outcome in analysis.cases.items():
            of_case = "" if case == "default" else f" {case}"
            yield f"{head}{of_case} ({unit})", bounds(outcome)[0]
        if values := [value for outcome in ultimate for value in bounds(outcome)]:
            yield f"{head}, combined max ({unit})", max(values)
            yield f"{head}, combined min ({unit})", min(values)

    for name, x, support in zip(beam.names, beam.nodes, beam.supports):
        if support.holds_deflection:
            yield from columns(f"Reaction {name}", "reaction", x)
        if support.holds_rotation:
            yield from columns(f"Reaction couple {name}", "reaction_couple", x)


def write_table(path: Path, lines: Sequence[Line]) -> None:
    found = dict.fromkeys(head for line in lines for head in line if head not in (*_FIRST, _LAST))
    heads = [*_FIRST, *sorted(found, key=lambda head: not head.startswith(_UTILISATION)), _LAST]
    rows: list[Sequence[Cell]] = [heads, *([line.get(head, "") for head in heads] for line in lines)]
    replace_files({path: _as_csv(rows) if path.suffix.lower() == ".csv" else _as_workbook(rows)})


def _as_csv(rows: Sequence[Sequence[Cell]]) -> bytes:
    """With a byte-order mark, without which Excel takes it for Windows-1252."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(cell: Cell) -> str:
    """A spreadsheet would run text that starts like a formula. Some start a new cell at a semicolon."""
    if not isinstance(cell, str):
        return f"{cell + 0.0:.12g}"
    guarded = re.sub(r"(?<=[;\n])(?=\s*[=+\-@])", "'", cell)
    return f"'{guarded}" if _FORMULA.match(cell) else guarded


def _number_format(head: str, value: float) -> str:
    """Two decimals; or more, where a utilisation just above 1 would otherwise read 1.00."""
    decimals = 2
    if head.startswith("Utilisation") and value > 1:
        decimals = next((count for count in range(2, 10) if round(value, count) > 1), 2)
    return "0." + "0" * decimals


def _as_workbook(rows: Sequence[Sequence[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Beams")
    sheet.freeze_panes = "B2"
    for number, column in enumerate(zip(*rows), 1):
        longest = max((len(cell) for cell in column[1:] if isinstance(cell, str)), default=0)
        sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 2, 13), 60)
    for row in rows:
        cells = [WriteOnlyCell(sheet) for _ in row]
        for head, cell, value in zip(rows[0], cells, row):
            if not isinstance(value, str):
                cell.value, cell.number_format = value, _number_format(str(head), value)
            elif value:
                cell.value = _NOT_IN_XML.sub("\ufffd", value)
                cell.data_type = "s"  # or text that starts with = would be a formula
            if row is rows[0]:
                cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        sheet.append(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
