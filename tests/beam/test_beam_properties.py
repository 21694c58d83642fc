"""What must hold for any beam, on seeded random ones."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from beams import EFFECTS, beam, uniform, verified
from random_beams import random_beam

from calcreport.beam import envelope
from calcreport.beam.analysis import analyse
from calcreport.beam.job import Case, Load
from calcreport.beam.model import Couple, Curvature, Distributed, Point, Settlement
from calcreport.beam.verification.stiffness import StiffnessModel
from calcreport.inputs.beamfile import from_data
from calcreport.units.registry import registry

SEEDS = range(40)
SHARES = np.array([0.0137, 0.2113, 0.4421, 0.5303, 0.7887, 0.9719])  # of a span, clear of any load


def plain_job(seed, method="force"):
    return from_data(random_beam(seed, method, combinations=False, checks=False)).job


def under(job, actions):
    loads = (Load(1, "uniform", "default", "", {}, (), tuple(actions)),)
    bare = replace(job, loads=loads, cases=(Case("default"),), combinations=(), checks=())
    return analyse(bare).cases["default"]


def places(beam, effect):
    nodes = np.array(beam.nodes)
    return nodes if "reaction" in effect else (nodes[:-1, None] + np.outer(beam.lengths, SHARES)).ravel()


def sampled(outcome, effect):
    return outcome.bounds(effect, places(outcome.job.beam, effect))


def assert_close(found, expected, scale):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8 * scale)


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_the_loads(seed):
    job = plain_job(seed)
    case = analyse(job).cases["default"]
    R, C = sampled(case, "reaction")[0], sampled(case, "reaction_couple")[0]
    force, moment = R.sum(), R @ job.beam.nodes + C.sum()
    for action in job.actions["default"]:
        if isinstance(action, Distributed):  # Simpson's rule is exact here
            x = np.linspace(action.start, action.end, 3)
            lumps = action.at(x) * np.array([1, 4, 1]) * (action.end - action.start) / 6
            force, moment = force - lumps.sum(), moment - lumps @ x
        elif isinstance(action, Point):
            force, moment = force - action.P, moment - action.P * action.x
        elif isinstance(action, Couple):
            moment += action.M
    assert_close([force, moment / job.beam.length], 0, case.scales["reaction"])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("method", "primary"),
    [("force", "reactions"), ("force", "moments"), ("three-moment", "auto"), ("five-moment", "auto")],
)
def test_each_method_agrees_with_the_stiffness_method(method, primary, seed):
    job = replace(plain_job(seed, method), primary=primary)
    analysis = analyse(job)
    case, working = analysis.cases["default"], analysis.working
    other = StiffnessModel(job.beam).solve([(1.0, action) for action in job.actions["default"]])
    for effect in EFFECTS:
        theirs = [
            other.held(effect, index) if effect.startswith("reaction") else other.at(effect, x, "right")
            for index, x in enumerate(places(job.beam, effect))
        ]
        assert_close(sampled(case, effect)[0], theirs, case.scales[effect])

    # The printed system is satisfied by the forces that it names.
    X = []
    for kind, node, side in working.redundants:
        if kind == "M":
            X.append(other.at("moment", job.beam.nodes[node], "right" if side == "r" else "left"))
        else:
            X.append(other.held("reaction" if kind == "R" else "reaction_couple", node))
    assert_close(working.solution[0], X, case.scales["reaction"] * job.beam.length)
    size = np.abs(working.flexibility).sum() * case.scales["reaction"] * job.beam.length
    assert_close(working.flexibility @ X, -working.load_terms[0], size)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("method", ["force", "three-moment", "five-moment"])
def test_whole_jobs_pass_their_verification(method, seed):
    assert verified(random_beam(1000 + seed, method)).verification.residuals


@pytest.mark.parametrize("seed", SEEDS)
def test_no_sample_exceeds_an_extreme_and_some_come_close(seed):
    analysis = analyse(from_data(random_beam(seed, combinations=True)).job)
    nodes, grid = analysis.job.beam.nodes, analysis.members.grid
    for outcome, effect in product([*analysis.cases.values(), *analysis.combinations.values()], EFFECTS[:3]):
        scale = outcome.scales[effect]
        for span, (top, bottom) in enumerate(outcome.extremes(effect).value.T):
            x = np.union1d(np.linspace(*nodes[span : span + 2], 400), grid.clip(*nodes[span : span + 2]))
            values = np.c_[outcome.bounds(effect, x[:-1], "right"), outcome.bounds(effect, x[1:], "left")]
            for margin in (top - values[0].max(), values[1].min() - bottom):
                assert -1e-9 * scale <= margin <= 1e-3 * scale


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mirrored_beam_gives_mirrored_results(seed):
    job = plain_job(seed)
    beam = job.beam

    def flip(x):
        return beam.length - x

    def mirror(a):
        if isinstance(a, Distributed):
            return Distributed(flip(a.end), flip(a.start), a.q2, a.q1)
        if isinstance(a, Curvature):
            return Curvature(flip(a.end), flip(a.start), a.value)
        if isinstance(a, Settlement):
            return Settlement(len(beam.lengths) - a.node, a.value)
        return Point(flip(a.x), a.P) if isinstance(a, Point) else Couple(flip(a.x), -a.M)

    turned = {name: getattr(beam, name)[::-1] for name in ("lengths", "supports", "materials", "sections")}
    turned |= {name: tuple(map(flip, getattr(beam, name)[::-1])) for name in ("nodes", "hinges")}
    case = analyse(job).cases["default"]
    image = under(replace(job, beam=replace(beam, **turned)), map(mirror, job.actions["default"]))
    for effect, sign in zip(EFFECTS, (1, -1, 1, -1, 1, -1)):
        found = sign * image.bounds(effect, flip(places(beam, effect)))
        assert_close(found, sampled(case, effect), case.scales[effect])


@pytest.mark.parametrize("seed", SEEDS)
def test_loads_superpose(seed):
    job = from_data(random_beam(seed, loads=4, combinations=False)).job
    whole, each = analyse(job).cases["default"], [under(job, load.actions) for load in job.loads]
    for effect in EFFECTS:
        assert_close(
            sum(sampled(case, effect) for case in each), sampled(whole, effect), whole.scales[effect]
        )


def in_base_units(data):
    """The same file with every quantity converted to N, m and K by pint."""
    if isinstance(data, dict):
        return {key: in_base_units(item) for key, item in data.items()}
    if isinstance(data, list):
        return list(map(in_base_units, data))
    if not isinstance(data, str) or not re.match(r"-?\d", data):
        return data
    number, unit = data.split()
    unit = unit.replace("degF", "delta_degF").replace("psf", "lbf/ft^2").replace("pcf", "lbf/ft^3")
    base = registry().Quantity(float(number), unit).to_base_units()
    mass, length, kelvin = (base.dimensionality[f"[{name}]"] for name in ("mass", "length", "temperature"))
    powers = {"N": mass, "m": length - mass, "K": kelvin}
    return f"{base.magnitude!r} " + "*".join(f"{name}^{power:g}" for name, power in powers.items() if power)


@pytest.mark.parametrize("seed", range(20))
def test_units_do_not_change_the_answer(seed):
    data = random_beam(seed, units=("US", "SI")[seed % 4 == 0], combinations=True, checks=True)
    typed, converted = verified(data), verified(in_base_units(data))
    for name, outcome in typed.analysis.combinations.items():
        for effect in EFFECTS:
            other = converted.analysis.combinations[name]
            assert_close(sampled(other, effect), sampled(outcome, effect), outcome.scales[effect])
    assert [c.utilisation for c in converted.checks] == pytest.approx([c.utilisation for c in typed.checks])


def test_factors_may_differ_within_a_case():
    data = beam([6, 6], None, uniform(10, case="Q"), cases={"Q": {"pattern": True}})
    case = verified(data).analysis.cases["Q"]
    first_only = np.array([1.0, 0.0])
    found = case.sweeps["moment"].extremes(0 * first_only, first_only, case.response.nodes)
    assert found.value.ravel() == pytest.approx(np.array([49 / 512, 0, -1 / 16, -1 / 16]) * 360e3, abs=1e-6)


@pytest.mark.parametrize("most_pieces", [1, 20, 2000])
def test_envelopes_worked_in_one_pass_do_not_mix(monkeypatch, most_pieces):
    """Two spans of 6 m under 10 kN/m, whose ql² is 360 kN·m."""
    monkeypatch.setattr(envelope, "_MOST_PIECES", most_pieces)
    factors = {"dead": {"G": 1}, "live": {"Q": 1}, "both": {"G": [1, 2], "Q": 2}}
    combinations = {name: {"factors": each} for name, each in factors.items()}
    loads = uniform(10, case="G"), uniform(10, case="Q")
    data = beam([6, 6], None, *loads, cases={"Q": {"pattern": True}}, combinations=combinations)
    found = verified(data).analysis.combinations
    # With 4q on one span and 2q on the other, M_B = −6ql²/16 and R_A = 13ql/8.
    expected = {"dead": (9 / 128, -1 / 8), "live": (49 / 512, -1 / 8), "both": ((13 / 8) ** 2 / 8, -1 / 2)}
    for name, moments in expected.items():
        peaks = [found[name].peak("moment", sense).value for sense in (1, -1)]
        assert peaks == pytest.approx(np.array(moments) * 360e3)


def scaled(action, factor):
    names = {"q1", "q2", "P", "M", "value"} & vars(action).keys()
    return replace(action, **{name: factor * getattr(action, name) for name in names})


@pytest.mark.parametrize("seed", SEEDS)
def test_envelopes_equal_the_worst_of_all_arrangements(seed):
    data = random_beam(seed, spans=2 + seed % 3, loads=4, combinations=True, checks=False)
    job = from_data(data).job
    envelope, factors = analyse(job).combinations["ULS"], job.combinations[0].factors
    every = [
        under(job, [scaled(a, factor) for factor, part in zip(choice, job.parts) for a in part.actions])
        for choice in product(*(set(factors[part.case]) for part in job.parts))
    ]
    for effect in EFFECTS:
        values = np.array([sampled(case, effect)[0] for case in every])
        assert_close(sampled(envelope, effect), [values.max(0), values.min(0)], envelope.scales[effect])
    for effect in EFFECTS[:3]:
        values = np.array([case.extremes(effect).value for case in every])
        worst = [values[:, 0].max(0), values[:, 1].min(0)]
        assert_close(envelope.extremes(effect).value, worst, envelope.scales[effect])
