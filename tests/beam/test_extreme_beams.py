"""Beams that cost a solver its digits."""

import pytest
from beams import EI, at_nodes, beam, only_case, point, settlement, solve, spring, uniform, value, verified
from pytest import approx

from calcreport.errors import Refusal

q = 10e3


@pytest.mark.parametrize("method", ["force", "three-moment"])
def test_200_spans(method):
    """Far from the other end, M_i = −q·l²/12·(1 − rⁱ) with r = √3 − 2."""
    case = only_case(beam([5] * 200, analysis={"method": method}))
    expected = [-q * 25 / 12 * (1 - (3**0.5 - 2) ** min(i, 200 - i)) for i in range(201)]
    assert at_nodes(case, "moment") == approx(expected, rel=1e-10)


def test_the_envelope_of_200_patterned_spans():
    """Alternate spans give q·l²/12 at midspan; the worst support moment is q·l²·(1 + √3)/24."""
    tables = {"cases": {"Q": {"pattern": True}}, "combinations": {"C": {"factors": {"Q": 1}}}}
    envelope = verified(beam([5] * 200, None, uniform(10, case="Q"), **tables)).analysis.combinations["C"]
    assert envelope.peaks("moment", 1)[100].value == approx(q * 25 / 12, rel=1e-10)
    assert envelope.peaks("moment", -1)[100].value == approx(-q * 25 * (1 + 3**0.5) / 24, rel=1e-10)


@pytest.mark.parametrize("method", ["force", "three-moment"])
@pytest.mark.parametrize("short", [8e-3, 8e-5])
def test_a_very_short_span_between_long_ones(short, method):
    case = only_case(beam([8, short, 8], analysis={"method": method}))
    moment = -q * (8**3 + short**3) / (4 * (2 * 8 + 3 * short))
    assert at_nodes(case, "moment") == approx([0, moment, moment, 0], rel=1e-9)
    assert value(case, "reaction", 8) == approx(q * (8 + short) / 2 - moment / 8, rel=1e-7)


@pytest.mark.parametrize("exponent", range(-2, 20, 3))
def test_a_middle_spring_from_very_soft_to_nearly_rigid(exponent):
    k, L = 10.0**exponent, 12
    case = only_case(beam([6, 6], ["pin", spring(k), "pin"]))
    reaction = 5 * q * L**4 / (384 * EI) / (L**3 / (48 * EI) + 1 / k)
    assert value(case, "reaction", 6) == approx(reaction, abs=1e-9 * q * L)
    assert value(case, "deflection", 6) == approx(-reaction / k, abs=1e-9 * q * L**4 / EI)


@pytest.mark.parametrize("exponent", range(0, 20, 3))
def test_a_beam_on_springs_alone(exponent):
    k, L = 10.0**exponent, 12
    case = only_case(beam([6, 6], [spring(k)] * 3))
    reaction = (5 * q * L**4 / (384 * EI) + q * L / (2 * k)) / (L**3 / (48 * EI) + 1.5 / k)
    assert value(case, "reaction", 6) == approx(reaction, rel=1e-8)


@pytest.mark.parametrize("k", [1e2, 1e5, 1e8, 1e15])
def test_200_spans_on_springs(k):
    """Far from the ends each spring carries one span's load."""
    case = only_case(beam([5] * 200, [spring(k)] * 201))
    assert value(case, "reaction", 500) == approx(q * 5, rel=1e-3)


def test_a_load_a_hair_from_a_clamp():
    """The deflection is so small that round-off, harmless as it is, is a large share of it."""
    supports = ["fixed", {"type": "pin", "rotational_stiffness": "1e14 N*m/rad"}, spring(1e13)]
    section = {"I": ["2000000 cm^4", "20000 cm^4"]}
    case = only_case(beam([8.126, 3.58], supports, point(22, 8.12601), point(47, 0), section=section))
    assert at_nodes(case, "reaction") == approx([47e3, 22e3, 0], abs=0.01)


def test_a_short_span_does_not_hide_the_forces_of_a_settlement():
    case = only_case(beam([0.008, 8, 8], ["free", "pin", "pin", "pin"], settlement("C", 1)))
    assert value(case, "moment", 8.008) == approx(3 * EI * 0.001 / 64)
    assert case.scales["moment"] == approx(3 * EI * 0.001 / 64)


@pytest.mark.parametrize(("spans", "kind"), [(4, "reactions"), (7, "reactions"), (8, "moments")])
def test_auto_takes_reactions_up_to_six_redundants(spans, kind):
    assert solve(beam([5] * spans)).analysis.working.primary.kind == kind


@pytest.mark.parametrize(
    ("data", "primary", "other"),
    [
        (beam([5] * 200), "reactions", "moments"),
        (beam([8, 0.0008, 8]), "reactions", "moments"),
        (beam([6, 6, 6], ["pin", spring(1e-3), "pin", "pin"]), "moments", "reactions"),
    ],
)
def test_an_ill_conditioned_primary_system_is_refused_naming_the_other(data, primary, other):
    with pytest.raises(
        Refusal, match=f'"{primary}" is too ill-conditioned.*use primary = "{other}"'
    ) as error:
        solve(data | {"analysis": {"primary": primary}})
    assert error.value.place == ("analysis", "primary")
    assert verified(data | {"analysis": {"primary": other}}).analysis.working.primary.kind == other


def test_more_patterned_pieces_than_memory_allows_are_refused():
    names = [f"Q{i}" for i in range(50)]
    loads = [uniform(1, case=name) for name in names] + [point(1, i + 0.5, case="Q0") for i in range(1000)]
    with pytest.raises(Refusal, match=r"10,000 choices of pattern on 1,200 lengths.*limit of 10,000,000"):
        solve(beam([5] * 200, None, *loads, cases={name: {"pattern": True} for name in names}))


def test_auto_mixes_the_two_where_neither_serves():
    data = beam([8, 0.0008, 6, 6], ["pin", "pin", "pin", spring(1e-3), "pin"])
    with pytest.raises(Refusal, match='so is "reactions"; use primary = "auto"'):
        solve(data | {"analysis": {"primary": "moments"}})
    assert verified(data).analysis.working.primary.kind == "mixed"
