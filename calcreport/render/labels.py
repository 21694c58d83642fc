"""Finds each label of a drawing a place that is clear of the lines and of the other labels."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from calcreport.render import runs
from calcreport.render.lettering import lettered
from calcreport.sheet.drawing import Drawing, Label, Point, Stroke

SIZE = 8.5
HEIGHT = 8.6  # from the foot of a subscript to the top of a digit
_LEADER_FROM = 7.0


class Placed(NamedTuple):
    runs: runs.Runs
    left: float
    bottom: float
    right: float
    style: str
    leader: tuple[Point, Point] | None


def placed_labels(drawing: Drawing, obstacles: Iterable[Stroke]) -> list[Placed]:
    """A label with no clear spot is left out: its value is also in a table. A sole spot is always used."""
    segments = [(*a, *b) for stroke in obstacles for a, b in zip(stroke.points, stroke.points[1:])]
    lines = np.array(segments).reshape(-1, 4)
    taken: list[tuple[float, float, float, float]] = []
    found = []
    for label in sorted(
        (label for label in drawing.labels if label.text), key=lambda label: len(label.spots) > 1
    ):
        lines_of_text = [(lettered(label.below), "faint")] * bool(label.below) + [
            (_shortened(label), label.style)
        ]
        width, height = (
            max(runs.width(pieces) for pieces, _ in lines_of_text) * SIZE,
            HEIGHT * len(lines_of_text),
        )
        for x, y, across, up in label.spots:
            left, bottom = min(max(x - across * width, 0.5), drawing.width - width - 0.5), y - up * height
            box = (left - 1, bottom - 0.3, left + width + 1, bottom + height + 0.3)
            leader = _leader(label.target, box)
            if len(label.spots) > 1 and (
                not 0 <= bottom <= drawing.height - height
                or any(
                    a - 3 < box[2] and box[0] < c + 3 and b < box[3] and box[1] < d for a, b, c, d in taken
                )
                or _crosses(lines, box)
                or (leader and any(_crosses(np.array([[*leader[0], *leader[1]]]), other) for other in taken))
            ):
                continue
            taken.append(box)
            lines = np.vstack([lines, [*leader[0], *leader[1]]]) if leader else lines
            for i, (pieces, style) in enumerate(lines_of_text):
                spare = width - runs.width(pieces) * SIZE
                start = left + spare * min(max(across, 0), 1)
                found.append(
                    Placed(
                        pieces,
                        start,
                        bottom + i * HEIGHT,
                        start + width - spare,
                        style,
                        None if i else leader,
                    )
                )
            break
    return found


def _shortened(label: Label) -> runs.Runs:
    pieces = list(lettered(label.text, "bold" if label.style == "strong" else "regular"))
    if runs.width(tuple(pieces)) * SIZE <= label.room:
        return tuple(pieces)
    while pieces and (runs.width(tuple(pieces)) + 1) * SIZE > label.room:
        last = pieces.pop()
        pieces += [last._replace(text=last.text[:-1])] * (len(last.text) > 1)
    return (*pieces, runs.Run("…"))


def _leader(target: Point | None, box: tuple[float, float, float, float]) -> tuple[Point, Point] | None:
    if target is None:
        return None
    nearest = min(max(target[0], box[0]), box[2]), min(max(target[1], box[1]), box[3])
    far = math.hypot(nearest[0] - target[0], nearest[1] - target[1]) > _LEADER_FROM
    return (target, nearest) if far else None


def _crosses(lines: Any, box: tuple[float, float, float, float]) -> bool:
    left, bottom, right, top = box
    x0, y0, x1, y1 = lines.T
    near = (np.maximum(x0, x1) > left) & (np.minimum(x0, x1) < right)
    near &= (np.maximum(y0, y1) > bottom) & (np.minimum(y0, y1) < top)
    x0, y0, x1, y1 = lines[near].T
    # A line misses the box if its centre is farther from the line than its corners reach.
    offset = (x1 - x0) * ((bottom + top) / 2 - y0) - (y1 - y0) * ((left + right) / 2 - x0)
    reach = abs(x1 - x0) * (top - bottom) / 2 + abs(y1 - y0) * (right - left) / 2
    return bool((abs(offset) < reach).any())


def interrupted(line: tuple[Point, ...], labels: Iterable[Placed]) -> list[tuple[Point, ...]]:
    """An upright guide line with gaps where labels lie over it."""
    (x, start), (other, end) = line[0], line[-1]
    if x != other:
        return [line]
    low, high, pieces = min(start, end), max(start, end), []
    for bottom in sorted(label.bottom for label in labels if label.left - 2 < x < label.right + 2):
        pieces.append((low, min(bottom - 1, high)))
        low = max(low, bottom + HEIGHT + 1)
    return [((x, a), (x, b)) for a, b in (*pieces, (low, high)) if b - a > 2]
