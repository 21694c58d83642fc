"""Writes a Python worksheet to a file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from calcreport.errors import InputError

if TYPE_CHECKING:
    from calcreport.sheet.sheet import Sheet


def write(sheet: Sheet, path: str | PathLike[str], *, templates: str | PathLike[str] | None = None) -> Path:
    """Write `sheet` as a PDF, an HTML page or a record, by the ending of `path`: .pdf, .html or .json.

    `templates` is a folder of templates and style sheets that override the built-in ones. If anything goes
    wrong, a file that was at `path` stays as it was.
    """
    from calcreport.pipeline.composing import worksheet_document
    from calcreport.pipeline.media import medium_for, rendered
    from calcreport.pipeline.outputs import replace_files
    from calcreport.pipeline.overrides import read_templates
    from calcreport.sheet.sheet import Sheet

    if not isinstance(sheet, Sheet):
        raise InputError(
            f"write() takes a Sheet and then a path, but was given a {type(sheet).__name__} first"
        )
    target = Path(path)
    medium = medium_for(target)
    document = worksheet_document(sheet, read_templates(None if templates is None else Path(templates)))
    replace_files({target: rendered(document, medium)})
    return target
