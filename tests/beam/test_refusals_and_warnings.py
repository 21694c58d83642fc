"""What only the analysis can find: mechanisms, methods out of scope, and results that deserve doubt."""

import pytest
from beams import beam, couple, point, settlement, solve, spring, uniform, verified

from calcreport.beam.results import results_of
from calcreport.errors import Refusal

SHEAR = {
    "material": {"E": "200 GPa", "nu": 0.3},
    "section": {"I": "20000 cm^4", "shear_area": "40 cm^2"},
}
TURNING = {"type": "pin", "rotational_stiffness": "5000 kN*m/rad"}


def refusal(data, **analysis):
    with pytest.raises(Refusal) as error:
        solve(data | {"analysis": analysis})
    return error.value.place, str(error.value)


@pytest.mark.parametrize("method", ["force", "three-moment"])
@pytest.mark.parametrize(
    ("data", "key", "part"),
    [
        (beam([4], ["free", "free"]), "supports", "from node A to node B"),
        (beam([4], ["pin", "free"]), "supports", "from node A to node B"),
        (beam([4, 4], ["guided", "free", "guided"]), "supports", "from node A to node C"),
        (beam([4], hinges=[2]), "hinges", "from node A to node B"),
        (beam([4, 2], ["pin", "pin", "free"], hinges=[4]), "hinges", "from node B to node C"),
        (beam([4, 2], ["fixed", "pin", "free"], hinges=[5]), "hinges", "from hinge 1 (in span 2) to node C"),
        # Enough restraints in all, but not where they are needed.
        (
            beam([4, 4, 4], ["fixed", "fixed", "fixed", "fixed"], hinges=[7, 5, 6]),
            "hinges",
            "from hinge 2 (in span 2) to hinge 1 (in span 2)",
        ),
        (
            beam([2, 4, 2], ["free", "pin", "pin", "free"], hinges=[2, 6]),
            "hinges",
            "from node A to node B and the part from node C to node D",
        ),
    ],
)
def test_a_mechanism_is_refused_naming_the_part_that_moves(data, key, part, method):
    place, message = refusal(data, method=method)
    assert place == ("beam", key)
    assert f"mechanism: the part {part} can move" in message


@pytest.mark.parametrize("method", ["three-moment", "five-moment"])
@pytest.mark.parametrize(
    ("data", "shear", "condition"),
    [
        (beam([4, 4], hinges=[3]), False, "without hinges"),
        (beam([4, 4], **SHEAR), True, "shear deformation"),
        (beam([4, 4], ["pin", "pin", "guided"]), False, "guided node C"),
        (beam([4, 4], [TURNING, "pin", "pin"]), False, "rotational spring at A"),
        (beam([4, 4], ["pin", "free", "pin"]), False, "B is free"),
    ],
)
def test_a_method_out_of_scope_names_the_condition_and_a_method_that_applies(data, shear, condition, method):
    place, message = refusal(data, method=method, shear_deformation=shear)
    assert place == ("analysis", "method")
    assert condition in message and 'use method = "force"' in message
    verified(data | {"analysis": {"method": "force", "shear_deformation": shear}})


def test_three_moments_on_springs_points_to_five():
    message = refusal(beam([4, 4], ["pin", spring(1e7), "pin"]), method="three-moment")[1]
    assert 'B is a spring; use method = "five-moment"' in message


def test_five_moments_on_springs_too_soft_for_it():
    data = beam([6, 6, 6], ["pin", spring(1e-3), "pin", "pin"])
    assert "too soft" in refusal(data, method="five-moment")[1]


@pytest.mark.parametrize("spot_check", ["finite-series", "substitute-beams"])
@pytest.mark.parametrize(
    ("data", "shear", "condition"),
    [
        (beam([4]), False, "at least two spans"),
        (beam([4, 4, 5]), False, "equal spans, and span 3 differs"),
        (beam([4, 4], section={"I": ["1e4 cm^4", "2e4 cm^4"]}), False, "one EI, and span 2 differs"),
        (beam([4, 4], ["fixed", "pin", "pin"]), False, "pinned supports, and A is not"),
        (beam([4, 4], ["pin", "pin", TURNING]), False, "pinned supports, and C is not"),
        (beam([4, 4], hinges=[3]), False, "without hinges"),
        (beam([4, 4], **SHEAR), True, "shear deformation"),
    ],
)
def test_a_spot_check_that_does_not_suit_the_beam_is_refused(data, shear, condition, spot_check):
    place, message = refusal(data, spot_checks=[spot_check], shear_deformation=shear)
    assert place == ("analysis", "spot_checks")
    assert spot_check in message and condition in message and "force method" in message


@pytest.mark.parametrize(
    ("load", "series", "substitutes"),
    [
        (point(10, 6), "span 2 is not uniform", None),
        (point(10, 5), "span 2 is not uniform", "span 2 is not symmetric"),
        (uniform(10, span=1, to="3 m"), "span 1 is not uniform", "span 1 is not symmetric"),
        ({"type": "linear", "q1": "0 kN/m", "q2": "8 kN/m"}, "not uniform", "not symmetric"),
        (couple(10, 2), "a couple", "a couple"),
        (settlement("B", 5), "a settlement", "a settlement"),
        (point(10, 4), None, "stand on the supports"),
    ],
)
def test_a_spot_check_skips_only_the_case_that_does_not_suit_it(load, series, substitutes):
    analysis = {"spot_checks": ["finite-series", "substitute-beams"]}
    data = beam([4, 4], None, uniform(10, case="G"), load | {"case": "Q"}, analysis=analysis)
    cases = results_of(verified(data))["cases"]
    for method, reason in zip(analysis["spot_checks"], (series, substitutes)):
        assert cases["G"]["spot_checks"][method]["support_moments"] == pytest.approx([-20e3])
        found = cases["Q"]["spot_checks"][method]
        if reason:
            assert reason in found["skipped"]
        else:
            assert found["support_moments"] == pytest.approx([cases["Q"]["nodes"][1]["moment_left"]])


def warning(data):
    (text,) = verified(data).warnings
    return text


def test_a_sound_beam_draws_no_warning():
    assert verified(beam([8, 0.008, 8, 2], ["pin", "pin", "pin", "pin", "free"])).warnings == ()


@pytest.mark.parametrize("factors", [{"G": 1.35}, {"G": 1.35, "Q": 0}])
def test_a_case_that_no_combination_uses(factors):
    loads = uniform(10, case="G"), uniform(5, case="Q")
    data = beam([4], None, *loads, combinations={"ULS": {"factors": factors}})
    assert 'Case "Q" is used by no combination' in warning(data)


def test_a_pattern_that_nothing_applies():
    data = beam([4, 4], None, uniform(5, case="Q"), cases={"Q": {"pattern": True}})
    assert 'Case "Q" is patterned' in warning(data)


def test_a_deflection_too_large_for_linear_theory():
    """5·q·L³/(384·EI) = 1/14.2 with E a hundred times too small."""
    text = warning(beam([6], material={"E": "2 GPa"}))
    assert "between A and B" in text and "L/14," in text and "Check the units" in text


def test_a_beam_that_sinks_far_without_bending():
    assert "too large for linear theory" in warning(beam([6], [spring(2e4)] * 2))


def test_a_moment_that_no_check_covers():
    data = beam([6, 6], checks=[{"type": "moment", "sagging": "100 kN*m"}])
    assert "hogging moment in span 1, 2 is not checked" in warning(data)
