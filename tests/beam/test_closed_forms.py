"""Each support, load and section against the formulas of the handbooks."""

import math

import pytest
from beams import EI, at_nodes, beam, couple, only_case, point, settlement, spring, uniform, value, verified
from pytest import approx

from calcreport.beam.model import node_name
from calcreport.beam.sections import Section

q, P, L = 10e3, 50e3, 6.0
THERMAL = {
    "material": {"E": "200 GPa", "thermal_expansion": "1e-5 1/K"},
    "section": {"I": "20000 cm^4", "depth": "400 mm"},
}
WARM_BELOW, CURVATURE = {"type": "temperature", "difference": "20 K"}, 1e-5 * 20 / 0.4


def test_simple_beam_is_solved_by_statics():
    solution = verified(beam([L]))
    case = solution.analysis.cases["default"]
    assert solution.analysis.working.redundants == []
    assert (case.peak("moment").value, case.peak("moment").x) == approx((q * L**2 / 8, L / 2))
    assert case.peak("deflection").value == approx(-5 * q * L**4 / (384 * EI))
    assert at_nodes(case, "rotation") == approx([-q * L**3 / (24 * EI), q * L**3 / (24 * EI)])


def test_triangular_load():
    case = only_case(beam([L], None, {"type": "linear", "q1": "0 kN/m", "q2": "10 kN/m"}))
    assert (case.peak("moment").value, case.peak("moment").x) == approx((q * L**2 / 243**0.5, L / 3**0.5))
    assert case.peak("deflection").x == approx(L * (1 - (8 / 15) ** 0.5) ** 0.5)


def test_cantilever_signs():
    case = only_case(beam([L], ["fixed", "free"], point(50, L)))
    assert at_nodes(case, "reaction") == approx([P, 0])
    assert at_nodes(case, "reaction_couple") == approx([P * L, 0])
    assert (value(case, "moment", 0), value(case, "shear", 0)) == approx((-P * L, P))
    assert (value(case, "moment", 0, "left"), value(case, "shear", L, "right")) == (0, 0)
    assert value(case, "deflection", L) == approx(-P * L**3 / (3 * EI))


def test_guided_end():
    case = only_case(beam([L], ["fixed", "guided"], point(50, L)))
    assert value(case, "deflection", L) == approx(-P * L**3 / (12 * EI))
    assert at_nodes(case, "reaction_couple") == approx([P * L / 2] * 2)


def test_couple_makes_the_moment_jump():
    case = only_case(beam([L], None, couple(30, 2)))
    assert (value(case, "moment", 2, "left"), value(case, "moment", 2)) == approx((10e3, -20e3))


def test_settlement_of_a_fixed_end():
    case = only_case(beam([L], ["fixed", "fixed"], settlement("B", 10)))
    assert value(case, "moment", 0) == approx(-6 * EI * 0.01 / L**2)


def test_settlement_under_a_spring_sinks_its_base():
    k, beam_stiffness = 1e6, 3 * EI / L**3
    case = only_case(beam([L], ["fixed", spring(k)], settlement("B", 10)))
    assert value(case, "deflection", L) == approx(-0.01 * k / (k + beam_stiffness))


def test_temperature_bends_a_free_beam_and_stresses_a_held_one():
    free = only_case(beam([L], None, WARM_BELOW, **THERMAL))
    assert (free.peak("deflection").value, free.peak("moment").value) == (approx(-CURVATURE * L**2 / 8), 0)
    held = only_case(beam([L], ["fixed", "fixed"], WARM_BELOW, **THERMAL))
    assert (held.peak("deflection").value, held.peak("moment").value) == (0, approx(-EI * CURVATURE))


def test_shear_deformation_adds_to_the_deflection():
    tables = {
        "material": {"E": "200 GPa", "G": "80 GPa"},
        "section": {"I": "20000 cm^4", "shear_area": "20 cm^2"},
        "analysis": {"shear_deformation": True},
    }
    case = only_case(beam([L], None, point(50, 3), **tables))
    assert value(case, "deflection", 3) == approx(-P * L**3 / (48 * EI) - P * L / (4 * 80e9 * 20e-4))


def test_self_weight_follows_each_section_and_a_pressure_its_width():
    tables = {
        "material": {"E": "30 GPa", "unit_weight": "25 kN/m^3"},
        "section": {"shape": "rectangle", "b": "200 mm", "h": ["400 mm", "600 mm"]},
    }
    slab = {"type": "uniform", "q": "2 kN/m^2", "width": "3 m", "span": 1}
    case = only_case(beam([4, 5], None, {"type": "self_weight"}, slab, hinges=[4], **tables))
    assert at_nodes(case, "reaction") == approx([16e3, 16e3 + 7.5e3, 7.5e3])


@pytest.mark.parametrize("primary", ["reactions", "moments"])
def test_loads_on_supports_bend_nothing(primary):
    loads = [point(50, 3.3), point(20, 0), couple(30, 0), point(10, 1.1)]
    data = beam([1.1, 2.2, 4], ["fixed", "pin", "pin", "pin"], *loads, analysis={"primary": primary})
    case = only_case(data)
    assert at_nodes(case, "reaction") == approx([20e3, 10e3, 50e3, 0], rel=1e-14)
    assert value(case, "reaction_couple", 0) == -30e3
    assert not any(case.raw(effect).value.any() for effect in ("moment", "shear", "deflection"))


def test_the_working_of_a_load_on_a_released_support():
    """The primary system is a simple beam of 2L with the load at its middle."""
    working = verified(beam([L, L], None, point(50, L))).analysis.working
    flexibility = (2 * L) ** 3 / (48 * EI)
    assert working.flexibility[0, 0] == approx(flexibility)
    assert working.load_terms[0, 0] == working.load_parts["bending"][0, 0] == approx(-P * flexibility)
    assert working.solution[0, 0] == approx(P)
    forces = dict(zip((r.name for r in working.primary.statics.restraints), working.loaded[0]))
    assert forces == approx({"R_A": P / 2, "R_B": 0, "M_B": P * L / 2, "R_C": P / 2})


def test_loads_that_cancel_leave_no_round_off():
    case = only_case(beam([4, 7], None, *(point(P, 2) for P in (0.1001, 0.2002, -0.3003))))
    assert [case.peak(effect).value for effect in ("moment", "shear", "deflection", "reaction")] == [0] * 4


def test_an_even_settlement_leaves_no_round_off():
    case = only_case(beam([4, 7, 3], None, *(settlement(node, 10) for node in "ABCD")))
    assert [case.peak(effect).value for effect in ("moment", "shear", "reaction")] == [0, 0, 0]
    assert case.contraflexure() == [[], []]


@pytest.mark.parametrize(
    ("data", "places"),
    [
        (beam([L]), []),
        (beam([L], ["fixed", "free"]), []),
        (beam([L], ["fixed", "pin"]), [L / 4]),
        (beam([L], ["fixed", "fixed"]), [L / 2 - L / 12**0.5, L / 2 + L / 12**0.5]),
        (beam([L, L]), [0.75 * L, 1.25 * L]),
        (beam([L], None, couple(30, 2)), [2]),
        (beam([L], ["fixed", "pin"], hinges=[2]), [2]),
        (beam([L, L], hinges=[L]), []),
        (beam([3, 3], ["fixed", "free", "fixed"], hinges=[3]), []),
    ],
)
def test_contraflexure(data, places):
    assert only_case(data).contraflexure() == [approx(places)] * 2


def test_contraflexure_of_an_envelope():
    """With one of two spans loaded, M_B = −q·L²/16, and the unloaded span hogs throughout."""
    tables = {"cases": {"Q": {"pattern": True}}, "combinations": {"C": {"factors": {"G": 1, "Q": 1}}}}
    data = beam([L, L], None, uniform(10, case="G"), uniform(10, case="Q"), **tables)
    upper, lower = verified(data).analysis.combinations["C"].contraflexure()
    support = 3 * q * L**2 / 16  # under 2q and q
    for found, load in ((upper, 2 * q), (lower, q)):
        x = L - 2 * support / (load * L)
        assert found == approx([x, 2 * L - x])


def stacked(*plates):
    """A, I and the depth of the centroid of rectangles (width, height), stacked from the top."""
    area = first = second = top = 0
    for b, h in plates:
        middle = top + h / 2
        area, first, top = area + b * h, first + b * h * middle, top + h
        second += b * h**3 / 12 + b * h * middle**2
    return area, second - first**2 / area, first / area


@pytest.mark.parametrize(
    ("shape", "sizes", "expected", "shear_area"),
    [
        ("rectangle", {"b": 3, "h": 10}, stacked((3, 10)), 25),
        ("circle", {"d": 10}, (25 * math.pi, 625 * math.pi / 4, 5), 22.5 * math.pi),
        ("pipe", {"d": 10, "t": 1}, (9 * math.pi, 369 * math.pi / 4, 5), 4.5 * math.pi),
        ("box", {"b": 6, "h": 10, "t": 1}, stacked((6, 1), (2, 8), (6, 1)), 20),
        ("i", {"b": 6, "h": 10, "tw": 0.5, "tf": 1}, stacked((6, 1), (0.5, 8), (6, 1)), 5),
        ("tee", {"b": 12, "h": 10, "tw": 3, "tf": 2}, stacked((12, 2), (3, 8)), 30),
    ],
)
def test_section_properties(shape, sizes, expected, shear_area):
    area, I, top = expected
    moduli = {"W_top": I / top, "W_bottom": I / (10 - top)}
    wanted = {"area": area, "I": I, "shear_area": shear_area, "depth": 10, **moduli}
    found = Section(shape, sizes).properties
    assert {key: found[key] for key in wanted} == approx(wanted)


def test_a_given_property_replaces_that_value_only():
    properties = Section("rectangle", {"b": 3, "h": 10}, {"I": 100}).properties
    assert (properties["I"], properties["W_top"]) == approx((100, 50))


def test_node_names():
    assert [node_name(i) for i in (0, 25, 26, 51, 52, 200)] == ["A", "Z", "AA", "AZ", "BA", "GS"]


def test_a_rolled_section_against_its_catalogue():
    sizes = {"h": 0.33, "b": 0.16, "tw": 0.0075, "tf": 0.0115, "r": 0.018}  # IPE 330
    printed = {"area": 62.61e-4, "I": 11770e-8, "Wpl": 804.3e-6, "Iz": 788.1e-8, "It": 28.15e-8}
    found = Section("i", sizes).properties
    assert {key: found[key] for key in printed} == approx(printed, rel=5e-3)
    assert found["Iw"] == approx(199100e-12, rel=5e-3)


def test_a_given_property_replaces_a_tabulated_one_and_that_the_shapes():
    sizes = {"h": 0.3, "b": 0.15, "tw": 0.01, "tf": 0.02}
    found = Section("i", sizes, given={"W": 1.0}, tabulated={"W_top": 2.0, "Iz": 3.0}).properties
    assert (found["W_top"], found["Iz"]) == (1.0, 3.0)
    assert found["It"] == approx((2 * 0.15 * 0.02**3 + 0.26 * 0.01**3) / 3)
