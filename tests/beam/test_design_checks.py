"""Each kind of check against closed forms."""

import pytest
from beams import EI, beam, point, settlement, spring, uniform, verified
from pytest import approx

from calcreport.beam.results import results_of
from calcreport.errors import InputError

q, P, L = 10e3, 50e3, 6.0
SAG = 5 * q * L**4 / (384 * EI)
OVERHANG = ["pin", "pin", "free"]


def run(data, kind, **keys):
    (result,) = verified(data | {"checks": [{"type": kind, **keys}]}).checks
    return result


@pytest.mark.parametrize(("limit", "allowed"), [("L/250", L / 250), ("span / 360", L / 360), ("4 mm", 0.004)])
@pytest.mark.parametrize("load", [10, -10])
def test_deflection_up_or_down(load, limit, allowed):
    result = run(beam([L], None, uniform(load)), "deflection", limit=limit)
    assert (result.demand, result.limit, result.peak.x) == approx((SAG, allowed, L / 2))
    assert (result.utilisation, result.passed) == (approx(SAG / allowed), allowed > SAG)


def test_a_change_of_section_does_not_shorten_the_length():
    result = run(beam([2, 4], ["pin", "free", "pin"]), "deflection", limit="L/250")
    assert result.utilisation == approx(SAG / (L / 250))


def test_deflection_from_the_chord_or_the_ground():
    data = beam([L], [spring(2e6)] * 2)
    assert run(data, "deflection", limit="L/250").demand == approx(SAG)
    assert run(data, "deflection", limit="L/250", relative_to="ground").demand == approx(SAG + q * L / 4e6)
    assert run(
        beam([L], None, uniform(10), settlement("B", 30)), "deflection", limit="L/250"
    ).demand == approx(SAG)


@pytest.mark.parametrize("mirrored", [False, True])
def test_an_overhang_has_its_own_length_and_counts_from_its_root(mirrored):
    a, k = 2.0, 5e6
    order = slice(None, None, -1 if mirrored else 1)
    data = beam([L, a][order], ["pin", spring(k), "free"][order], point(50, 0 if mirrored else L + a))
    root = P * (L + a) / L / k
    tip = P * a**2 * (L + a) / (3 * EI) + root * a / L
    result = run(data, "deflection", limit="L/180")
    assert (result.demand, result.limit) == approx((tip, a / 180))
    assert run(data, "deflection", limit="L/180", relative_to="ground").demand == approx(tip + root)
    back = run(data, "deflection", limit="L/180", span=2 if mirrored else 1)
    assert (back.demand, back.limit) == approx((P * a * L**2 / (243**0.5 * EI), L / 180))


@pytest.mark.parametrize(
    ("limits", "utilisation", "x"),
    [
        ({"sagging": "50 kN*m", "hogging": "50 kN*m"}, 45 / 50, 0),
        ({"sagging": "20 kN*m", "hogging": "50 kN*m"}, 9 * 360 / 128 / 20, 5 * L / 8),
        ({"sagging": "50 kN*m"}, 9 * 360 / 128 / 50, 5 * L / 8),
        ({"hogging": "40 kN*m"}, 45 / 40, 0),
    ],
)
def test_moment(limits, utilisation, x):
    result = run(beam([L], ["fixed", "pin"]), "moment", **limits)
    assert (result.utilisation, result.peak.x, result.passed) == (
        approx(utilisation),
        approx(x),
        utilisation < 1,
    )


def test_a_hogging_check_where_nothing_hogs():
    result = run(beam([L]), "moment", hogging="40 kN*m")
    assert (result.utilisation, result.passed) == (0, True)


@pytest.mark.parametrize(("resistance", "passed"), [("45 kN*m", True), ("44.9999999 kN*m", False)])
def test_passing_is_decided_on_unrounded_values(resistance, passed):
    assert run(beam([L]), "moment", sagging=resistance).passed is passed


def test_shear_leaves_out_a_load_that_stands_on_the_support():
    result = run(beam([L], ["pin", "fixed"], uniform(10), point(500, L)), "shear", resistance="50 kN")
    assert (result.demand, result.peak.x, result.peak.side) == (approx(5 * q * L / 8), L, "left")


def test_bending_stress_takes_the_weaker_fibre_and_the_weaker_side_of_a_node():
    section = {"I": "20000 cm^4", "W_top": "900 cm^3", "W_bottom": ["800 cm^3", "500 cm^3"]}
    data = beam([L, L], section=section)
    assert run(data, "bending_stress", limit="100 MPa").utilisation == approx(45e3 / 500e-6 / 100e6)
    assert run(data, "bending_stress", limit="100 MPa", span=1).demand == approx(45e3 / 800e-6)


def test_uplift():
    data = beam([L, 2], OVERHANG, point(60, 8))
    bare = run(data, "uplift")
    assert (bare.demand, bare.peak.x, bare.utilisation, bare.passed) == (approx(20e3), 0, None, False)
    held = run(data, "uplift", resistance="25 kN")
    assert (held.utilisation, held.passed) == (approx(0.8), True)
    assert run(data, "uplift", span=2).passed


def test_a_support_that_carries_nothing_does_not_lift():
    result = run(beam([3.3, 3.3], OVERHANG), "uplift")
    assert (result.demand, result.utilisation, result.passed) == (0, None, True)


def test_uplift_of_spans_without_a_support_is_refused():
    with pytest.raises(InputError, match=r"checks\[1\].span: .*no support"):
        run(beam([L, 1, 1], [*OVERHANG, "free"]), "uplift", span=3)


def two_cases(**tables):
    loads = uniform(10, case="G"), uniform(20, case="Q")
    return beam([L, L], None, *loads, cases={"Q": {"pattern": True}}, **tables)


def test_the_governing_combination_of_a_list_is_reported():
    factors = {"a": {"G": 1.35}, "b": {"G": [1.0, 1.2], "Q": 1.5}, "c": {"G": 1, "Q": 1}}
    data = two_cases(combinations={name: {"factors": f} for name, f in factors.items()})
    result = run(data, "moment", hogging="200 kN*m", combination=["a", "b", "c", "G"])
    assert (result.outcome.name, result.demand) == ("b", approx((12e3 + 30e3) * L**2 / 8))
    assert result.outcome.arrangement(result.effects, -1) == approx([1.2, 1.5, 1.5])
    assert result.effects == approx([-q * L**2 / 8, -2 * q * L**2 / 16, -2 * q * L**2 / 16])


def test_a_patterned_case_named_by_a_check_is_patterned():
    result = run(two_cases(), "moment", sagging="200 kN*m", combination="Q")
    assert result.demand == approx(49 * 20e3 * L**2 / 512)
    assert run(two_cases(), "uplift", combination="Q").demand == approx(20e3 * L / 16)


def test_uplift_takes_the_low_factor_of_what_holds_the_beam_down():
    data = two_cases(combinations={"EQU": {"factors": {"G": [0.4, 1.1], "Q": 1.5}}})
    assert run(data, "uplift").demand == approx(1.5 * 20e3 * L / 16 - 0.4 * 3 * q * L / 8)


def test_checks_in_the_results():
    check = {"type": "uplift", "name": "Anchor", "ref": "Clause 1"}
    (row,) = results_of(verified(beam([L, 2], OVERHANG, point(60, 8), checks=[check])))["checks"]
    found = {"utilisation": None, "passed": False, "combination": "default", "x": 0, "limit": 0}
    assert row == check | found | {"demand": approx(20e3)}
