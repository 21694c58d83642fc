"""A user's matplotlib figure as an image that is the same on every run."""

from __future__ import annotations

import io

import matplotlib
from matplotlib.figure import Figure

from calcreport.errors import InputError
from calcreport.sheet.images import Image


def snapshot(figure: Figure) -> Image:
    """Its text becomes outlines, so that it keeps the fonts its author chose."""
    if not isinstance(figure, Figure):
        raise InputError(f"figure() needs a matplotlib Figure, not {type(figure).__name__}; try axes.figure")
    buffer = io.BytesIO()
    with matplotlib.rc_context(
        {"svg.hashsalt": "calcreport", "svg.fonttype": "path", "svg.image_inline": True}
    ):
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(buffer, format="svg", metadata=metadata, bbox_inches="tight")
    return Image(buffer.getvalue(), "image/svg+xml")
