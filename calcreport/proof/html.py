"""Compares an HTML report with the one that its input gives."""

from __future__ import annotations

import html
import re

from calcreport.proof.verdict import Verdict
from calcreport.proof.wording import departures

_UNSEEN = re.compile(r"<(script|style)\b[^<>]*>.*?(?:</\1>|\Z)|<[^<>]*>", re.DOTALL)


def compare_html(found: bytes, expected: bytes, verdict: Verdict) -> None:
    """Any markup counts, since a style or a script can change what is seen as well as text can."""
    if found == expected:
        verdict.judge([], "The page is, byte for byte, the one that this input gives.")
        return
    theirs, ours = (
        data.decode("utf-8-sig", "replace").replace("\r\n", "\n").strip() for data in (found, expected)
    )
    faults = [f"On the page, {fault}" for fault in departures(_words(theirs), _words(ours))]
    if theirs != ours and not faults:
        faults = [
            "The text is the same, but the markup, styles, figures or script are not; "
            "they can change what is seen. Saving a page from a browser does this too."
        ]
    verdict.judge(faults, "But for its line ends, the page is the one that this input gives.")


def _words(page: str) -> list[str]:
    return html.unescape(_UNSEEN.sub(" ", page)).split()
