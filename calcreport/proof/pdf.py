"""Compares a PDF with the one that its input gives: as text, as pictures, and apart from annotations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from calcreport.errors import InputError
from calcreport.proof.verdict import Verdict
from calcreport.proof.wording import departures
from calcreport.records.carrier import opened_pdf
from calcreport.render.pdf import TYPESETTER_KEY

SCALE = 2  # pixels to the point: a decimal point is then a few pixels across
VISIBLE = 40  # of 255: a smaller change of a pixel is the same edge, smoothed differently


@dataclass(frozen=True)
class Additions:
    """What a PDF has besides its pages."""

    signatures: int
    annotations: dict[int, Counter[str]]  # by sheet, then by kind
    typesetter: str


def compare_pdf(found: bytes, expected: bytes, verdict: Verdict) -> None:
    if found == expected:
        verdict.judge([], "The PDF is, byte for byte, the one that this input gives.")
        return
    additions, own = _additions(found), _additions(expected)
    try:
        with closing(pdfium.PdfDocument(found)) as theirs, closing(pdfium.PdfDocument(expected)) as ours:
            count = len(ours)
            faults = (
                []
                if len(theirs) == count
                else [f"It has {len(theirs)} sheets, where the input gives {count}."]
            )
            covered = []
            for sheet in range(1, min(len(theirs), count) + 1):
                with closing(theirs[sheet - 1]) as page, closing(ours[sheet - 1]) as model:
                    here = _faults(page, model)
                    faults += [f"On sheet {sheet}, {fault}" for fault in here]
                    if not here and sheet in additions.annotations and _hides_digits(page):
                        covered.append(sheet)
    except pdfium.PdfiumError:
        raise InputError("is a damaged PDF: its pages cannot be drawn; get a fresh copy") from None
    same = verdict.judge(faults, f"All {count} sheets have the text and the drawing that this input gives.")
    _describe(additions, covered, same, verdict)
    if faults and additions.typesetter not in ("", own.typesetter):
        verdict.notes.append(
            f"It says that it was typeset by {additions.typesetter[:60]}, and this is {own.typesetter}. "
            "That can move a line or a letter, but never changes a number."
        )


def _describe(additions: Additions, covered: list[int], same: bool, verdict: Verdict) -> None:
    if additions.signatures:
        verdict.leave_open(
            "signed since it was built",
            "That its digital signature is valid; a PDF viewer can tell.",
        )
    if additions.annotations:
        kinds = sum(additions.annotations.values(), Counter[str]())
        counted = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common(8))
        verdict.leave_open(
            "annotated since it was built",
            f"Anything that its annotations show ({counted}, on sheet {_listed(additions.annotations)}). "
            "The sheets were compared without them.",
        )
    if covered:
        verdict.leave_open(
            "annotations hide printed numbers",
            f"The numbers seen on sheet {_listed(covered)}: annotations cover some of the printed ones. "
            "Hide the annotations before reading it.",
        )
    if same and not additions.signatures and not additions.annotations:
        verdict.notes.append(
            "Its bytes differ, as they do when another program saves a PDF or it is built elsewhere."
        )


def _listed(sheets: Iterable[int]) -> str:
    return ", ".join(map(str, list(sheets)[:30]))


def _additions(data: bytes) -> Additions:
    with opened_pdf(data) as reader:
        annotations: dict[int, Counter[str]] = {}
        for sheet, page in enumerate(reader.pages, 1):
            for annotation in (entry.get_object() for entry in page.annotations or ()):
                kind = str(annotation.get("/Subtype", "unknown")).lstrip("/")[:20]
                if kind != "Popup" and (kind != "Link" or "/AP" in annotation or _framed(annotation)):
                    annotations.setdefault(sheet, Counter())[kind] += 1
        fields = (reader.get_fields() or {}).values()
        signatures = sum(field.get("/FT") == "/Sig" and "/V" in field for field in fields)
        information: Any = reader.metadata or {}
        return Additions(signatures, annotations, str(information.get(f"/{TYPESETTER_KEY}", "")))


def _framed(link: Any) -> bool:
    """The report's own links have no border; a thick one can paint over a number."""
    width = link["/BS"].get("/W", 1) if "/BS" in link else link.get("/Border", [0, 0, 1])[2]
    return bool(width)


def _faults(page: Any, model: Any) -> list[str]:
    if not np.allclose(page.get_size(), model.get_size(), atol=0.01):
        return ["the paper has another size or is turned"]
    theirs, ours = _words(page), _words(model)
    if "".join(theirs) != "".join(ours):
        return list(departures(theirs, ours))
    drawn, due = _picture(page), _picture(model)
    if drawn.shape != due.shape:
        return ["the paper has another size or is turned"]
    rows, columns = np.nonzero((np.abs(drawn - due) > VISIBLE).any(axis=2))
    if not len(rows):
        return []
    down, across = (round(int(pixels.min()) / SCALE * 25.4 / 72) for pixels in (rows, columns))
    return [f"the text is the same but not the picture, from {down} mm down and {across} mm across"]


def _words(page: Any) -> list[str]:
    with closing(page.get_textpage()) as text:
        return str(text.get_text_range()).split()


def _picture(page: Any, annotated: bool = False) -> NDArray[np.int16]:
    with closing(page.render(scale=SCALE, draw_annots=annotated, may_draw_forms=False)) as bitmap:
        return np.array(bitmap.to_numpy()[:, :, :3], dtype=np.int16)


def _hides_digits(page: Any) -> bool:
    """Whether some digit has lost its ink, or its surroundings have gained it, under the annotations."""
    bare, marked = (_picture(page, annotated).max(axis=2) for annotated in (False, True))
    if np.array_equal(bare, marked):
        return False
    height = page.get_height()
    with closing(page.get_textpage()) as text:
        for index in range(text.count_chars()):
            if chr(pdfium.raw.FPDFText_GetUnicode(text, index)) in "0123456789.−":
                left, bottom, right, top = text.get_charbox(index)
                box = np.s_[
                    int((height - top) * SCALE) : int((height - bottom) * SCALE) + 1,
                    int(left * SCALE) : int(right * SCALE) + 1,
                ]
                if (np.abs(marked[box] - bare[box]) > 128).sum() > 0.5 * (bare[box] < 128).sum() > 0:
                    return True
    return False
