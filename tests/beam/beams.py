"""Short ways to describe and solve a beam. Unless a test says otherwise, EI is 40,000 kN·m²."""

from __future__ import annotations

from typing import Any

import numpy as np

from calcreport.beam.outcome import Outcome
from calcreport.beam.solution import Solution, solve_job
from calcreport.inputs.beamfile import from_data

Data = dict[str, Any]

EI = 4e7
EFFECTS = ("moment", "shear", "deflection", "rotation", "reaction", "reaction_couple")


def beam(spans: list[float], supports: list[Any] | None = None, *loads: Data, **tables: Any) -> Data:
    """Spans and hinges are in metres. The load is 10 kN/m throughout unless others are given."""
    layout: Data = {"spans": [f"{span} m" for span in spans]}
    layout["hinges"] = [f"{x} m" for x in tables.pop("hinges", ())]
    return {
        "beam": layout | ({"supports": supports} if supports else {}),
        "material": {"E": "200 GPa"},
        "section": {"I": "20000 cm^4"},
        "loads": list(loads) or [uniform(10)],
        **tables,
    }


def uniform(q: float, **keys: Any) -> Data:
    return {"type": "uniform", "q": f"{q} kN/m", **keys}


def point(P: float, at: float, **keys: Any) -> Data:
    return {"type": "point", "P": f"{P} kN", "at": f"{at} m", **keys}


def couple(M: float, at: float, **keys: Any) -> Data:
    return {"type": "moment", "M": f"{M} kN*m", "at": f"{at} m", **keys}


def settlement(node: str, millimetres: float, **keys: Any) -> Data:
    return {"type": "settlement", "support": node, "value": f"{millimetres} mm", **keys}


def spring(stiffness: float) -> Data:
    return {"type": "spring", "stiffness": f"{stiffness} N/m"}


def solve(data: Data) -> Solution:
    return solve_job(from_data(data).job)


def verified(data: Data) -> Solution:
    solution = solve(data)
    assert [residual for residual in solution.verification.residuals if not residual.passed] == []
    return solution


def only_case(data: Data) -> Outcome:
    (case,) = verified(data).analysis.cases.values()
    return case


def value(outcome: Outcome, effect: str, x: float, side: str = "right") -> float:
    return float(outcome.bounds(effect, x, side)[0, 0])


def at_nodes(outcome: Outcome, effect: str, side: str = "right") -> np.ndarray:
    return outcome.bounds(effect, outcome.job.beam.nodes, side)[0]
