"""The four-span example, continued to any length."""

from __future__ import annotations

import json
import re
from itertools import cycle, islice
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "examples" / "continuous-beam.toml"


def spans(count: int) -> list[float]:
    return list(islice(cycle((4.0, 7.0, 3.0, 5.0)), count))


def lengthened(count: int) -> str:
    """The example's own text with more spans, so that nothing else about its report changes."""
    listed = json.dumps([f"{span:g} m" for span in spans(count)])
    text, found = re.subn(r"(?m)^spans = \[.*?\]", f"spans = {listed}", EXAMPLE.read_text(encoding="utf-8"))
    assert found == 1
    return re.sub(r"(?m)^supports = .*$", "", text)
