"""Cross-sections and their properties."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

SHAPES = {
    "rectangle": ("b", "h"),
    "circle": ("d",),
    "pipe": ("d", "t"),
    "box": ("b", "h", "t"),
    "i": ("b", "h", "tw", "tf"),
    "tee": ("b", "h", "tw", "tf"),
}


@dataclass(frozen=True)
class Section:
    """A shape with its sizes, and properties given directly. A given property replaces that value only."""

    shape: str | None = None
    sizes: Mapping[str, float] = field(default_factory=dict)
    given: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def of_shape(self) -> dict[str, float]:
        return _shape_properties(self.shape, self.sizes) if self.shape else {}

    @cached_property
    def properties(self) -> dict[str, float]:
        """Those that are known of I, area, shear_area, depth, W_top and W_bottom."""
        both = dict.fromkeys(("W_top", "W_bottom"), self.given["W"]) if "W" in self.given else {}
        return {**self.of_shape, **both, **self.given}


def _shape_properties(shape: str, sizes: Mapping[str, float]) -> dict[str, float]:
    b, d, t, tw, tf = (sizes.get(key, 0.0) for key in ("b", "d", "t", "tw", "tf"))
    h = sizes.get("h", d)
    top = h / 2
    if shape == "rectangle":
        area, I = b * h, b * h**3 / 12
        shear_area = 5 * area / 6
    elif shape in ("circle", "pipe"):
        bore = d - 2 * t if shape == "pipe" else 0.0
        area, I = math.pi * (d**2 - bore**2) / 4, math.pi * (d**4 - bore**4) / 64
        shear_area = area / 2 if shape == "pipe" else 0.9 * area
    elif shape == "box":
        area = b * h - (b - 2 * t) * (h - 2 * t)
        I = (b * h**3 - (b - 2 * t) * (h - 2 * t) ** 3) / 12
        shear_area = 2 * h * t
    elif shape == "i":
        area = 2 * b * tf + (h - 2 * tf) * tw
        I = (b * h**3 - (b - tw) * (h - 2 * tf) ** 3) / 12
        shear_area = h * tw
    else:
        area = b * tf + (h - tf) * tw
        top = (tw * h**2 + (b - tw) * tf**2) / (2 * area)
        I = (tw * h**3 + (b - tw) * tf**3) / 3 - area * top**2
        shear_area = h * tw
    return {
        "area": area,
        "I": I,
        "shear_area": shear_area,
        "depth": h,
        "W_top": I / top,
        "W_bottom": I / (h - top),
    }
