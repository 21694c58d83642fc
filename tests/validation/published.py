"""The publications' examples, solved from the beam files in tests/data/cases."""

import tomllib
from pathlib import Path
from typing import Any

import numpy as np

from calcreport.beam.outcome import Outcome
from calcreport.beam.solution import Solution, solve_job
from calcreport.inputs.beamfile import from_data


def example(name: str) -> dict[str, Any]:
    path = Path(__file__).parents[1] / "data" / "cases" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def equal_spans(loads: list[float], spot_check: str) -> dict[str, Any]:
    """Spans of 1 m, each with its uniform load in kN/m."""
    return example("series-four-span") | {
        "beam": {"spans": ["1 m"] * len(loads)},
        "loads": [{"type": "uniform", "q": f"{w} kN/m", "span": i} for i, w in enumerate(loads, 1)],
        "analysis": {"spot_checks": [spot_check]},
    }


def solved(data: dict[str, Any]) -> tuple[Solution, Outcome]:
    solution = solve_job(from_data(data).job)
    assert solution.verification.passed
    return solution, solution.analysis.cases["default"]


def in_kN(case: Outcome, effect: str) -> np.ndarray:
    """The moments or reactions at the nodes, in kN·m or kN."""
    return case.bounds(effect, case.job.beam.nodes)[0] / 1e3
