"""A fault put into each stage of the analysis must fail the verification."""

from dataclasses import replace

import pytest
from beams import beam, point, solve, spring, uniform

from calcreport.beam import analysis, checks, envelope
from calcreport.beam.methods import force, moments
from calcreport.beam.piecewise import Piecewise
from calcreport.beam.results import results_of
from calcreport.beam.verification import residuals as verification
from calcreport.errors import DeliveryError

SLIP = 1 + 1e-5
PATTERNED = {"cases": {"Q": {"pattern": True}}, "combinations": {"ULS": {"factors": {"Q": 1.5}}}}


def failures(data):
    return {(r.test, r.subject) for r in solve(data).verification.residuals if not r.passed}


def corrupt(monkeypatch, owner, name, spoil):
    sound = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: spoil(sound(*arguments)))


@pytest.mark.parametrize("primary", ["reactions", "moments"])
def test_a_wrong_flexibility_coefficient(monkeypatch, primary):
    def spoil(parts):
        parts["bending"][1, 1] *= SLIP
        return parts

    data = beam([4, 7, 3, 5], analysis={"primary": primary})
    assert failures(data) == set()
    corrupt(monkeypatch, force, "flexibility_parts", spoil)
    redundant = "R_C" if primary == "reactions" else "M_C"
    assert {("compatibility", redundant), ("stiffness", "moment")} <= failures(data)
    assert results_of(solve(data))["verification"]["passed"] is False


def test_a_wrong_free_moment_in_the_three_moment_equations(monkeypatch):
    corrupt(monkeypatch, moments.Members, "end_weighted", lambda areas: areas * SLIP)
    assert ("stiffness", "moment") in failures(beam([4, 7], analysis={"method": "three-moment"}))


def test_a_wrong_reaction_of_a_determinate_beam(monkeypatch):
    corrupt(
        monkeypatch, analysis, "simple_spans", lambda spans: replace(spans, reaction=spans.reaction * SLIP)
    )
    assert {("equilibrium", "vertical forces"), ("equilibrium", "moments about A")} <= failures(beam([4]))


@pytest.mark.parametrize("most_resolved", [5000, 0])
def test_a_wrong_envelope(monkeypatch, most_resolved):
    monkeypatch.setattr(verification, "MOST_RESOLVED", most_resolved)

    def spoil(envelopes):
        return [replace(found, value=found.value * SLIP) for found in envelopes]

    corrupt(monkeypatch, envelope.Sweep, "extremes_of_each", spoil)
    found = failures(beam([4, 7, 3], None, uniform(10, case="Q"), **PATTERNED))
    assert found == {("stiffness", f"governing {effect}") for effect in ("moment", "shear", "deflection")}


def test_a_wrong_deflection_from_the_chord(monkeypatch):
    monkeypatch.setattr(checks, "Piecewise", lambda grid, c: Piecewise(grid, c * SLIP))
    data = beam([4, 7], ["pin", spring(2e7), "pin"], checks=[{"type": "deflection", "limit": "L/250"}])
    assert failures(data) == {("stiffness", "governing deflection")}


def test_a_result_that_is_not_a_number(monkeypatch):
    def spoil(spans):
        spans.reaction[0, 0] = float("nan")
        return spans

    corrupt(monkeypatch, analysis, "simple_spans", spoil)
    with pytest.raises(DeliveryError, match="no finite result"):
        solve(beam([4, 7], None, point(10, 2)))
