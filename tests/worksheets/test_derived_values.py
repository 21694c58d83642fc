"""The governing values, derived at their place under their arrangement, against closed forms."""

import random

import numpy as np
import pytest
from calculator import faults
from random_beams import random_beam
from references import broken
from reporting import column, data_of, described, numbers, results, steps_of, wording

from calcreport.beam.verification.stiffness import StiffnessModel
from calcreport.inputs.beamfile import from_data
from calcreport.pipeline import solve_file
from calcreport.sheet.sheet import Sheet
from calcreport.sheet.stored import stored_steps
from calcreport.worksheets.report import write_chapters
from calcreport.worksheets.working.values import (
    Arrangement,
    work_moment,
    work_moments,
    work_reaction,
    work_shear,
)
from calcreport.worksheets.writer import Writer

UNIFORM = {"type": "uniform", "q": "10 kN/m"}


def beam(loads, spans=("6 m",), supports=None, **tables):
    """With EI = 20000 kN·m²."""
    structure = {"spans": list(spans)} | ({"supports": supports} if supports else {})
    stiffness = {"material": {"E": "200 GPa"}, "section": {"I": "10000 cm^4"}}
    return {"beam": structure, **stiffness, "loads": loads, **tables}


def point(P, at):
    return {"type": "point", "P": f"{P} kN", "at": f"{at} m"}


def step_for(steps, symbol):
    return next(step for step in steps if step.get("symbol") == symbol)


def value_of(steps, symbol):
    return step_for(steps, symbol)["value"]


def test_the_lintel_is_worked_as_a_person_would():
    steps = steps_of(data_of("lintel"))
    permanent = 78.5 * 38.2e-4 + 2.25 * 2.6 + 0.6 * 1.9 + 1.05 * 2.3
    q, P = 1.35 * permanent + 1.5 * 2.85 + 0.75 * 1.38, 1.35 * 3.2 + 1.5 * 4.1
    R = q * 4.05 / 2 + P * 2.7 / 4.05
    x = (R - P) / q
    expected = {
        "q_G": ("q_1 + q_2 + q_3 + q_5", 1e3 * permanent),
        "q_ULS": ("1.35 * q_G + 1.5 * q_4 + 0.75 * q_6", 1e3 * q),
        "P_ULS": ("1.35 * P_7 + 1.5 * P_8", 1e3 * P),
        "R_A": ("q_ULS * l / 2 + P_ULS * (l - a) / l", 1e3 * R),
        "R_B": ("q_ULS * l + P_ULS - R_A", 1e3 * (q * 4.05 + P - R)),
        "x_0": ("(R_A - P_ULS) / q_ULS", x),
        "M_max": ("R_A * x_0 - q_ULS * x_0**2 / 2 - P_ULS * (x_0 - a)", 1e3 * (q * x**2 / 2 + P * 1.35)),
    }
    assert [step["symbol"] for step in steps if step.get("symbol") in expected] == list(expected)
    for symbol, (formula, value) in expected.items():
        assert (step_for(steps, symbol)["formula"], value_of(steps, symbol)) == (
            formula,
            pytest.approx(value),
        )
    deflections = [step for step in steps if step.get("symbol") == "w"]
    assert [step["result"] for step in deflections] == ["-9.034 mm", "-2.436 mm"]
    assert all("EI" in step["formula"] for step in deflections)


@pytest.mark.parametrize(
    ("supports", "loads", "formula", "millimetres"),
    [
        (None, [UNIFORM], "5 * q_1 * l**4 / (384 * EI)", 5 * 10 * 6**4 / 384 / 20),
        (None, [point(40, 3)], "P_1 * l**3 / (48 * EI)", 40 * 6**3 / 48 / 20),
        (
            None,
            [point(40, 4)],
            "P_1 * a′ * x * (l**2 - a′**2 - x**2)",
            40 * 2 * 32**1.5 / (9 * 3**0.5 * 6 * 20),
        ),
        (["fixed", "free"], [UNIFORM], "q_1 * l**4 / (8 * EI)", 10 * 6**4 / 8 / 20),
        (["free", "fixed"], [point(4, 0)], "P_1 * l**3 / (3 * EI)", 4 * 6**3 / 3 / 20),
        (["free", "fixed"], [point(4, 2)], "P_1 * a′**2 * (3 * l - a′)", 4 * 16 * 14 / 6 / 20),
        (["fixed", "fixed"], [UNIFORM], "M_A * l**2 / (16 * EI)", 10 * 6**4 / 384 / 20),
    ],
)
def test_deflections_by_the_standard_cases(supports, loads, formula, millimetres):
    step = step_for(steps_of(beam(loads, supports=supports)), "w")
    assert formula in step["formula"] and step["value"] == pytest.approx(-millimetres / 1000)


@pytest.mark.parametrize(
    ("supports", "load", "bending", "shear"),
    [
        (None, UNIFORM, 5 * 10 * 6**4 / 384, 10 * 6**2 / 8),
        (None, point(40, 3), 40 * 6**3 / 48, 40 * 6 / 4),
        (["fixed", "free"], UNIFORM, 10 * 6**4 / 8, 10 * 6**2 / 2),
        (["free", "fixed"], point(4, 2), 4 * 16 * 14 / 6, 4 * 4),
    ],
)
def test_the_standard_cases_with_shear_deformation(supports, load, bending, shear):
    data = beam([load], supports=supports, analysis={"shear_deformation": True})
    data["material"]["G"], data["section"]["shear_area"] = "80 GPa", "1000 mm^2"
    steps = steps_of(data)
    assert "unit load" not in wording(steps[steps.index(step_for(steps, "l")) :])
    assert value_of(steps, "w") == pytest.approx(-bending / 20000 - shear / 80000)


def test_a_load_on_the_middle_half_of_a_span():
    """q·c·(8·l³ − 4·l·c² + c³) / (384·EI), with c loaded."""
    steps = steps_of(beam([UNIFORM | {"from": "1.5 m", "to": "4.5 m"}]))
    assert step_for(steps, "w")["formula"] == "-J_q / EI"
    assert value_of(steps, "w") == pytest.approx(-10 * 3 * (8 * 216 - 4 * 6 * 9 + 27) / 384 / 20000)


def test_a_triangular_load_has_its_zero_shear_from_a_quadratic():
    steps = steps_of(beam([{"type": "linear", "q1": "0 kN/m", "q2": "12 kN/m"}]))
    assert value_of(steps, "x_0") == pytest.approx(6 / 3**0.5)
    assert value_of(steps, "M_max") == pytest.approx(12e3 * 36 / (9 * 3**0.5))
    assert value_of(steps, "w") == pytest.approx(-0.00652 * 12 * 6**4 / 20000, rel=1e-3)
    assert "as a simple span" in wording(steps) and described(steps, "Shears and moments along")


def test_a_uniform_load_on_a_simple_span_needs_no_search():
    step = step_for(steps_of(beam([UNIFORM])), "M_max")
    assert (step["formula"], step["result"]) == ("q_1 * l**2 / 8", "45 kN*m")


def test_under_a_point_load_the_shear_is_shown_to_change_sign():
    printed = results(steps_of(beam([point(30, 2)])))
    assert [printed[name] for name in ("V_1", "V_2", "M_max")] == ["20 kN", "-10 kN", "40 kN*m"]


def test_a_patterned_span_is_worked_from_its_end_moments():
    """Two equal spans: M_B = −g·l²/8 − q·l²/16 with q on one of them."""
    loads = [UNIFORM | {"case": "G"}, {"type": "uniform", "q": "8 kN/m", "case": "Q"}]
    tables = {"cases": {"Q": {"pattern": True}}, "combinations": {"ULS": {"factors": {"G": 1.35, "Q": 1.5}}}}
    steps = steps_of(beam(loads, ["6 m"] * 2, **tables))
    table = described(steps, "Moment at B, ULS")[0]
    assert (column(table, "Loads acting"), numbers(table, "M′_B")) == (["G", "Q on span 1"], [-45, -18])
    R = 25.5 * 3 - (1.35 * 45 + 1.5 * 18) / 6
    assert [value_of(steps, name) for name in ("x_0", "M_max")] == pytest.approx([R / 25.5, 1e3 * R**2 / 51])


def test_an_overhang_gives_its_moment_by_statics():
    steps = steps_of(
        data_of(
            "overturning", combinations={"EQU": {"limit_state": "equilibrium", "factors": {"G": [0.9, 1.1]}}}
        )
    )
    (last,) = described(steps, "Reaction at A")[-1:]
    assert last["value"] == pytest.approx(-150)  # (0.9 × 80 − 1.1 × 66) / 4
    assert "-72.6 kN*m" in [step["result"] for step in described(steps, "from the loads beyond it")]
    assert "In EQU the factors are chosen span by span" in wording(steps)


def test_a_deflection_from_the_chord_leaves_the_springs_out():
    springs = [{"type": "spring", "stiffness": "2000 kN/m"}] * 2
    steps = steps_of(beam([UNIFORM], supports=springs, checks=[{"type": "deflection", "limit": "L/250"}]))
    (step,) = described(steps, "from the chord A–B")
    assert step["value"] == pytest.approx(-5 * 10 * 6**4 / 384 / 20000)


def test_many_loads_are_worked_in_tables_with_their_numbers():
    loads = [point(10, at) | {"label": f"Joist {at}", "case": "G"} for at in range(1, 10)]
    steps = steps_of(beam(loads, ["10 m"], combinations={"ULS": {"factors": {"G": 1.5}}}))
    (table,) = described(steps, "Point loads")
    assert column(table, "Load")[:2] == ["Load 1: Joist 1", "Load 2: Joist 2"]
    assert value_of(steps, "M_max") == pytest.approx(1.5e3 * (45 * 5 - 10 * 10))


@pytest.mark.parametrize("seed", range(24))
def test_any_place_under_any_arrangement(seed):
    """Against the direct stiffness method, with every line redone and every reference followed."""
    draw = random.Random(seed)
    data = random_beam(seed, loads=draw.choice([2, 5, 20]), combinations=True, checks=False)
    solved = solve_file(from_data(data))
    writer = Writer(Sheet("Places"), solved.file, solved.solution, detail="summary")
    write_chapters(writer)
    beam, outcome = writer.beam, draw.choice(list(writer.analysis.combinations.values()))
    factors = outcome.arrangement(np.array([draw.uniform(-1, 1) for _ in writer.job.parts]), 1)
    acting = [(factor, action) for factor, part in zip(factors, writer.job.parts) for action in part.actions]
    other, arrangement = StiffnessModel(beam).solve(acting), Arrangement(outcome.name, factors)

    def near(effect, value):
        return pytest.approx(value, abs=1e-6 * outcome.scales[effect])

    inner = [*writer.analysis.members.grid.tolist()[1:-1], *(draw.uniform(0, beam.length) for _ in range(3))]
    for x in draw.sample(inner, min(4, len(inner))):
        side = draw.choice(["left", "right"])
        assert work_moment(writer, arrangement, x, side, "M", "Moment").si == near(
            "moment", other.at("moment", x, side)
        )
        assert work_shear(writer, arrangement, x, side, "V", "Shear").si == near(
            "shear", other.at("shear", x, side)
        )
    for node in range(len(beam.nodes)):
        reaction = other.held("reaction", node)
        assert work_reaction(writer, arrangement, node, "R", "Reaction").si == near("reaction", reaction)
    quarters = {f"M_{i}": beam.length * i / 4 for i in (1, 2, 3)}
    for name, found in work_moments(writer, arrangement, quarters).items():
        assert found.si == near("moment", other.at("moment", quarters[name], "left"))
    assert faults(stored_steps(writer.sheet, trees=False)) == [] and broken(writer.sheet) == []
