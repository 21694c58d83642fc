"""Schedules of any length over a three-span beam with a patterned load: checked, or designed to a code."""

from __future__ import annotations

from pathlib import Path

import designs

_BASE = """\
beam.spans = ["6 m", "7.5 m", "6 m"]
material.E = "33 GPa"
section = { shape = "rectangle", b = "300 mm", h = "600 mm" }
loads = [
  { type = "uniform", q = "25 kN/m", case = "G" },
  { type = "uniform", q = "12 kN/m", case = "Q" },
]
cases.Q.pattern = true
combinations.ULS.factors = { G = 1.35, Q = 1.5 }
checks = [{ type = "shear", resistance = "400 kN" }]
"""


def solve_arguments(folder: Path, rows: int) -> list[object]:
    """Writes a schedule of different beams, and gives the arguments that solve it."""
    base, schedule = folder / "typical.toml", folder / f"schedule-{rows}.csv"
    base.write_text(_BASE, encoding="utf-8")
    lines = [f"B{row},{4 + row % 300 / 100:.2f},{10 + row % 17}" for row in range(rows)]
    schedule.write_text("\n".join(["name,beam.spans.1 (m),loads.2.q (kN/m)", *lines]), encoding="utf-8")
    return ["solve", schedule, "--base", base, "--json"]


def designed_arguments(folder: Path, code: str) -> list[object]:
    """The same for 200 beams designed to a code."""
    text, column, sections = designs.SCHEDULES[code]
    base, schedule = folder / f"{code}.toml", folder / f"{code}.csv"
    base.write_text(text, encoding="utf-8")
    schedule.write_text(designs.schedule(200, column, sections), encoding="utf-8")
    return ["solve", schedule, "--base", base, "--json"]
