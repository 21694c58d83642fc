"""Every reference case, whose results come from a separate solver in rational arithmetic."""

import json
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

from calcreport.beam.results import results_of
from calcreport.beam.solution import solve_job
from calcreport.inputs.beamfile import load

CASES = sorted((Path(__file__).parents[1] / "data" / "cases").glob("*.toml"))
WAYS = {
    "own method": {},
    "reactions": {"method": "force", "primary": "reactions"},
    "moments": {"method": "force", "primary": "moments"},
}


def kind_of(key):
    return {"reaction": "shear", "reaction_couple": "moment"}.get(key, key.split("_")[0])


def pairs(ours, exact):
    """Each exact number with ours, by kind. The places of extremes are tested apart."""
    found = defaultdict(list)
    for table in ("nodes", "stations", "spans"):
        for row, exact_row in zip(ours[table], exact[table], strict=True):
            assert row.get("name") == exact_row.get("name")
            for key in exact_row.keys() - {"name"}:
                if isinstance(exact_row[key], dict):
                    names = exact_row[key].keys() - {"x"}
                    found[kind_of(key)] += [(row[key][name], exact_row[key][name]) for name in names]
                else:
                    found[kind_of(key)].append((row[key], exact_row[key]))
    return found


def test_all_cases_are_present():
    assert len(CASES) == 18


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_results_match(path, way):
    solution = solve_job(replace(load(path).job, **WAYS[way]))
    ours = json.loads(json.dumps(results_of(solution), allow_nan=False))
    assert ours["verification"]["passed"]
    for group, outcomes in json.loads(path.with_suffix(".json").read_text()).items():
        assert ours[group].keys() == outcomes.keys()
        for name, exact in outcomes.items():
            for kind, numbers in pairs(ours[group][name], exact).items():
                found, expected = zip(*numbers)
                largest = max(map(abs, expected))
                assert found == pytest.approx(expected, rel=0, abs=1e-7 * largest), (name, kind)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_each_extreme_is_reached_at_the_place_given(path):
    """An extreme may be reached at several places, so ours is tested by the value there."""
    analysis = solve_job(load(path).job).analysis
    nodes = analysis.job.beam.nodes
    for group, outcomes in json.loads(path.with_suffix(".json").read_text()).items():
        for name, exact in outcomes.items():
            outcome = getattr(analysis, group)[name]
            for key in exact["spans"][0]:
                effect, row = kind_of(key), int(key.endswith("min"))
                for peak, span in zip(outcome.peaks(effect, 1 - 2 * row), exact["spans"], strict=True):
                    assert nodes[peak.index] <= peak.x <= nodes[peak.index + 1]
                    there = outcome.bounds(effect, peak.x, peak.side)[row, 0]
                    assert there == pytest.approx(span[key]["value"], abs=1e-7 * outcome.scales[effect])
