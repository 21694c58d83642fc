"""The results as plain data, in the shape of `solve --json`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from calcreport.beam.checks import CheckResult
from calcreport.beam.job import Combination
from calcreport.beam.methods.catalogue import SpotCheck, Working
from calcreport.beam.methods.equal_spans import Skipped
from calcreport.beam.methods.force import ForceSolution
from calcreport.beam.methods.substitute import Substitutes
from calcreport.beam.model import Effect, Side
from calcreport.beam.outcome import EFFECTS, Outcome
from calcreport.beam.piecewise import Array
from calcreport.beam.solution import Solution
from calcreport.beam.verification.residuals import TOLERANCE, Verification

Json = dict[str, Any]

_PLACE: dict[str, tuple[Effect, Side]] = {
    "moment_left": ("moment", "left"),
    "moment_right": ("moment", "right"),
    "shear_left": ("shear", "left"),
    "shear_right": ("shear", "right"),
    "deflection": ("deflection", "right"),
    "rotation_left": ("rotation", "left"),
    "rotation_right": ("rotation", "right"),
}
_NODE: dict[str, tuple[Effect, Side]] = {
    "reaction": ("reaction", "right"),
    "reaction_couple": ("reaction_couple", "right"),
    **_PLACE,
}


def results_of(solution: Solution) -> Json:
    analysis = solution.analysis
    system = _system(analysis.working)
    return {
        "method": analysis.job.method,
        "cases": {name: _case(solution, case, system) for name, case in analysis.cases.items()},
        "combinations": {
            combination.name: _combination(combination, analysis.combinations[combination.name])
            for combination in analysis.job.combinations
        },
        "checks": [_check(result) for result in solution.checks],
        "verification": _verification(solution.verification),
    }


def _system(working: Working) -> Json:
    """The part of the working that all cases share."""
    system: Json = {
        "redundants": [restraint.name for restraint in working.redundants],
        "flexibility": working.flexibility.tolist(),
    }
    if isinstance(working, ForceSolution):
        system["primary"] = working.primary.kind
    return system


def _case(solution: Solution, case: Outcome, system: Json) -> Json:
    working = solution.analysis.working
    # Adding 0.0 turns −0.0 into 0.0.
    load_terms = (case.high @ working.load_terms + 0.0).tolist()
    redundants = (case.high @ working.solution + 0.0).tolist()
    return _outcome(case, ranges=False) | {
        "contraflexure": case.contraflexure()[0],
        "working": system | {"load_terms": load_terms, "solution": redundants},
        "spot_checks": {
            method: _spot_check(found[case.name]) for method, found in solution.spot_checks.items()
        },
    }


def _combination(combination: Combination, outcome: Outcome) -> Json:
    factors = {case: [float(low), float(high)] for case, (low, high) in combination.factors.items()}
    return _outcome(outcome, ranges=True) | {"limit_state": combination.limit_state, "factors": factors}


def _outcome(outcome: Outcome, ranges: bool) -> Json:
    beam = outcome.job.beam

    def places(xs: Sequence[float], keys: Iterable[str], bounds: Array) -> list[Json]:
        """From `bounds[bound, key, place]`."""
        rows: list[Json] = [{"x": float(x)} for x in xs]
        for key, highs, lows in zip(keys, *bounds.tolist()):
            for row, high, low in zip(rows, highs, lows):
                row[key] = {"min": low, "max": high} if ranges else high
        return rows

    at_nodes = places(beam.nodes, _NODE, outcome.bounds_at_nodes(list(_NODE.values())))
    at_stations = []
    if stations := outcome.job.stations:
        bounds = [outcome.bounds(effect, stations, side) for effect, side in _PLACE.values()]
        at_stations = places(stations, _PLACE, np.stack(bounds, axis=1))
    spans: list[Json] = [{} for _ in beam.lengths]
    for effect in EFFECTS:
        for sense, suffix in ((1, "max"), (-1, "min")):
            for span, peak in zip(spans, outcome.peaks(effect, sense)):
                span[f"{effect}_{suffix}"] = {"value": peak.value, "x": peak.x}
    return {
        "nodes": [{"name": name} | row for name, row in zip(beam.names, at_nodes)],
        "stations": at_stations,
        "spans": spans,
    }


def _spot_check(found: SpotCheck) -> Json:
    if isinstance(found, Skipped):
        return {"skipped": found.reason}
    if isinstance(found, Substitutes):
        return {"support_moments": found.support_moments, "symmetric_moments": found.moments(symmetric=True)}
    return {"support_moments": found.support_moments, "mean_loads": found.means}


def _check(result: CheckResult) -> Json:
    return {
        "name": result.check.name,
        "type": result.check.kind,
        "utilisation": result.utilisation,
        "passed": result.passed,
        "combination": result.outcome.name,
        "x": result.peak.x,
        "demand": result.demand,
        "limit": float(result.limit),
        "ref": result.check.ref,
    }


def _verification(verification: Verification) -> Json:
    residuals = [
        {
            "test": residual.test,
            "subject": residual.subject,
            "loading": residual.loading,
            "value": residual.value if math.isfinite(residual.value) else None,
            "tolerance": residual.tolerance,
            "passed": residual.passed,
        }
        for residual in verification.residuals
    ]
    return {"passed": verification.passed, "relative_tolerance": TOLERANCE, "residuals": residuals}
