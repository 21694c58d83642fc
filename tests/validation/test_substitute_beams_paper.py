"""Almayah, "Simplified Analysis of Continuous Beams": each span as three single-span beams."""

import numpy as np
import pytest
from published import equal_spans, example, in_kN, solved
from pytest import approx

w, P, L, EI = 10e3, 30e3, 4, 4e7


def substitutes(data):
    solution, case = solved(data)
    return solution.spot_checks["substitute-beams"]["default"], case


def at_midspan(found, span, effect):
    """The parts from RP, LP and SS."""
    unit = found.unit_effects(effect, L / 2, "left")
    return np.array([loads[span] @ unit[name] for name, loads in found.carried().items()])


def test_two_spans():
    found, case = substitutes(example("substitute-two-span"))
    carried = found.carried()
    assert found.shapes == ["w", "P"]
    assert carried["RP"][0] == approx([w / 2, P / 2])
    assert carried["SS"] == approx(np.array([[w / 2, -P / 2], [-w / 2, P / 2]]))
    assert found.support_moments == approx([-w * L**2 / 16 - 3 * P * L / 32])  # printed as 3PL/48
    assert at_midspan(found, 0, "moment").sum() == approx(3 * w * L**2 / 32 - 3 * P * L / 64)
    sag = (7 * w * L**4 / 768 - 9 * P * L**3 / 1536) / EI
    assert (at_midspan(found, 0, "deflection").sum(), case.bounds("deflection", 2)[0, 0]) == approx(
        (-sag, -sag)
    )


def test_three_spans():
    found, case = substitutes(example("substitute-three-span"))
    carried = {name: loads / [w, P] * 15 for name, loads in found.carried().items()}
    assert carried["RP"] == approx(np.array([[8, -2], [-2, 8], [0, 0]]))
    assert carried["LP"] == approx(np.array([[0, 0], [8, -2], [-2, 8]]))
    assert carried["SS"] == approx(np.array([[7, 2], [-6, -6], [2, 7]]))  # the first is printed as −2P/15
    assert found.support_moments[0] == approx(-(w * L**2 / 15 - P * L / 40))
    assert np.array(found.support_moments) / 1e3 == approx(in_kN(case, "moment")[1:-1])
    assert at_midspan(found, 0, "deflection").sum() == approx(-(51 * w * L**4 + 9 * P * L**3) / (5760 * EI))


def test_six_spans():
    """The paper sums loads rounded to two decimals."""
    found, case = substitutes(example("substitute-six-span"))
    third = np.array([loads[2] for loads in found.carried().values()]) / 1e3
    assert third == approx(np.array([[3.87, 25.22], [-3.71, 50.55], [-0.16, -5.77]]), abs=0.01)
    assert np.array(found.support_moments[1:3]) / 1e3 == approx([-30.49, -26.66], abs=0.03)
    # For LP the paper prints 24.341, and so a total of 35.986, but its own loads and formula give 24.541.
    left_propped = -3.71 * L**4 / 192 + 7 * 50.55 * L**3 / 768
    assert at_midspan(found, 2, "deflection") * EI / -1e3 == approx([19.872, left_propped, -8.227], abs=0.035)
    assert in_kN(case, "moment")[2:4] == approx([-30.538, -26.731], abs=5e-4)
    assert case.bounds("deflection", 10)[0, 0] * EI / 1e3 == approx(-36.064, abs=5e-4)


@pytest.mark.parametrize("spans", range(4, 11))
def test_the_claimed_accuracy_fails_at_the_last_inner_support(spans):
    found, case = substitutes(equal_spans([10] * spans, "substitute-beams"))
    exact = in_kN(case, "moment")[1:-1] * 1e3
    assert found.support_moments[-1] / exact[-1] == approx(0.9, abs=0.015)
    assert np.abs(found.moments(symmetric=True) - exact).max() < 0.035 * np.abs(exact).max()


def test_any_symmetric_load_is_exact_on_three_spans():
    loads = [{"type": "point", "P": "20 kN", "at": at, "span": [1, 2]} for at in ("1.1 m", "2.9 m")]
    loads += [
        {"type": "linear", "q1": "0 kN/m", "q2": "9 kN/m", "to": "2 m", "span": 3},
        {"type": "linear", "q1": "9 kN/m", "q2": "0 kN/m", "from": "2 m", "span": 3},
    ]
    found, case = substitutes(example("substitute-three-span") | {"loads": loads})
    assert found.shapes == ["S1", "S2"]
    for effect in ("moment", "shear", "deflection"):
        by_parts = [at_midspan(found, span, effect).sum() for span in range(3)]
        assert by_parts == approx(case.bounds(effect, [2, 6, 10], "left")[0])
