"""The search for the worst arrangement, against trying them all."""

import random
from itertools import product

import numpy as np
import pytest
from beams import beam, couple, point, spring, uniform
from buckled import IPE_330, analysed
from pytest import approx

from calcreport.beam import arrangements
from calcreport.beam.arrangements import moment_range, moments_at, worst_arrangement
from calcreport.beam.buckling.critical import Stability
from calcreport.beam.buckling.segments import Bracing, segments

PATTERNED = {"cases": {"Q": {"pattern": True}}}


def seeded(seed):
    draw = random.Random(seed)
    spans = [draw.randint(3, 9) for _ in range(draw.randint(2, 5))]
    inner = [draw.choice(["pin", spring(2e6)]) for _ in spans[1:]]
    supports = [draw.choice(["pin", "fixed"]), *inner, draw.choice(["pin", "free"])]
    loads = [
        uniform(draw.randint(1, 9), case="G"),
        uniform(draw.randint(1, 15), case="Q"),
        point(draw.randint(-20, 60), draw.randint(1, sum(spans)), case="Q"),
        uniform(-draw.randint(1, 20), case="W", span=draw.randint(1, len(spans))),
    ]
    factors = {
        "A": {"G": [1.0, 1.35], "Q": 1.5, "W": [0.0, 0.9]},
        "B": {"G": 1.0, "Q": 1.05, "W": [0.0, 1.5]},
    }
    combinations = {name: {"factors": each} for name, each in factors.items()}
    bracing = Bracing(draw.choice([(), "continuous", (1.5, 5.5)]))
    return analysed(beam(spans, supports, *loads, combinations=combinations, **PATTERNED)), bracing


def every_arrangement(outcomes):
    rows = [row for outcome in outcomes for row in product(*map(set, zip(outcome.low, outcome.high)))]
    return np.array(rows)


def buckling_utilisation(analysis, segment):
    """M_Ed over a resistance on a Perry curve, which is not convex in the loads."""
    stability = Stability(analysis, segment, [IPE_330] * len(analysis.job.beam.lengths))

    def utilisation(factors):
        M = moment_range(analysis, factors, segment.start, segment.end).size / 280e3 + 1e-12
        slenderness = (stability.alpha_cr(factors) * M) ** -0.5
        Phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
        return M * np.maximum(1, Phi + np.sqrt(Phi**2 - slenderness**2))

    return utilisation


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("few", "most_corners"), [(8, 0), (0, 2048), (0, 0)], ids=["all", "corners", "climb"]
)
def test_buckling(monkeypatch, seed, few, most_corners):
    monkeypatch.setattr(arrangements, "FEW_CHOICES", few)
    monkeypatch.setattr(arrangements, "MOST_CORNERS", most_corners)
    analysis, bracing = seeded(seed)
    outcomes = list(analysis.combinations.values())
    segment = random.Random(seed).choice(segments(analysis.job.beam, bracing))
    utilisation = buckling_utilisation(analysis, segment)
    worst = worst_arrangement(analysis, outcomes, segment.start, segment.end, utilisation)
    assert worst.utilisation == approx(utilisation(every_arrangement(outcomes)).max(), rel=1e-7)
    assert worst.utilisation == approx(utilisation(worst.factors[None])[0])
    assert ((worst.factors == worst.outcome.low) | (worst.factors == worst.outcome.high)).all()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("few", [8, 0])
def test_a_reaction_with_the_moment_over_it(monkeypatch, seed, few):
    monkeypatch.setattr(arrangements, "FEW_CHOICES", few)
    analysis, _ = seeded(seed)
    outcomes, x = list(analysis.combinations.values()), analysis.job.beam.nodes[1]
    reactions = analysis.response.at("reaction", x)[:, 0]

    def utilisation(factors):
        return np.hypot(factors @ reactions - 60e3, moments_at(analysis, factors, x)[:, 0] + 50e3)

    worst = worst_arrangement(analysis, outcomes, x, x, utilisation)
    assert worst.utilisation == approx(utilisation(every_arrangement(outcomes)).max())


@pytest.mark.parametrize("seed", range(12))
def test_trying_all_makes_the_same_choice_among_equals_as_the_search(monkeypatch, seed):
    analysis, _ = seeded(seed)
    outcomes, x = list(analysis.combinations.values()), analysis.job.beam.nodes[1]

    def on_a_plateau(factors):
        return np.minimum(np.abs(moments_at(analysis, factors, x)[:, 0]), 5e3)

    chosen = []
    for few in (8, 0):
        monkeypatch.setattr(arrangements, "FEW_CHOICES", few)
        worst = worst_arrangement(analysis, outcomes, x, x, on_a_plateau)
        chosen.append((outcomes.index(worst.outcome), worst.factors.tolist()))
    assert chosen[0] == chosen[1]


@pytest.mark.parametrize(("support", "most"), [("pin", 60), (spring(3e5), 400)])
def test_forty_spans_take_few_trials_and_reach_the_envelope(support, most):
    tables = PATTERNED | {"combinations": {"ULS": {"factors": {"Q": 1.5}}}}
    analysis = analysed(beam([5] * 40, [support] * 41, uniform(10, case="Q"), **tables))
    outcome, trials = analysis.combinations["ULS"], []

    def sagging(factors):
        trials.extend(factors)
        return moment_range(analysis, factors, 100, 105).largest

    worst = worst_arrangement(analysis, [outcome], 100, 105, sagging)
    assert worst.utilisation == approx(outcome.peaks("moment", 1)[20].value, rel=1e-7)
    assert len(trials) < most


def test_a_utilisation_that_is_not_a_number_stops_the_search():
    analysis, _ = seeded(0)
    with pytest.raises(FloatingPointError):
        worst_arrangement(
            analysis, list(analysis.combinations.values()), 0, 3, lambda rows: rows[:, 0] * np.nan
        )


def test_the_range_of_the_moment_is_exact_and_keeps_inside_a_jump():
    analysis = analysed(beam([6], None, uniform(10, case="G"), couple(60, 4, case="C")))
    found = moment_range(analysis, np.eye(2), 1, 4)
    assert (*found.largest, *found.x_largest) == approx((45e3, 40e3, 3, 4))
    assert (*found.smallest, *found.x_smallest) == approx((25e3, 10e3, 1, 1))
    beyond = moment_range(analysis, np.eye(2), 4, 6)
    assert (*beyond.size, *beyond.x) == approx((40e3, 20e3, 4, 4))
