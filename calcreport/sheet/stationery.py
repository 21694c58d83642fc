"""What stands around a calculation: the title block, the firm's look and the paper."""

from __future__ import annotations

import re
from dataclasses import dataclass

from calcreport.errors import InputError
from calcreport.sheet.images import Image

ACCENT = "#1f4e79"
PAPERS = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}  # points


@dataclass(frozen=True)
class Revision:
    """One line of the revision history."""

    revision: str
    date: str = ""
    description: str = ""
    prepared_by: str = ""
    checked_by: str = ""


@dataclass(frozen=True)
class Stationery:
    title: str
    project: str = ""
    number: str = ""
    client: str = ""
    company: str = ""
    revision: str = ""
    date: str = ""
    prepared_by: str = ""
    checked_by: str = ""
    approved_by: str = ""
    revisions: tuple[Revision, ...] = ()
    logo: Image | None = None
    accent: str = ACCENT
    paper: str = "A4"

    def __post_init__(self) -> None:
        checked_colour(self.accent)
        if self.paper not in PAPERS:
            raise InputError(f'"{self.paper}" is not a paper size; use "A4" or "Letter"')


def checked_colour(text: str) -> str:
    if not re.fullmatch(r"#(?:[0-9a-fA-F]{3}){1,2}", text):
        raise InputError(f'"{text}" is not a colour; write it in hexadecimal, such as "{ACCENT}"')
    return text
