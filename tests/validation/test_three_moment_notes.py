"""The lecture notes "Unit IV: Continuous Beams": Clapeyron's theorem of three moments."""

import numpy as np
from published import example, in_kN, solved
from pytest import approx


def equations(solution):
    """The rows as the notes write them: times 6·EI of the first span, in kN and m, loads on the right."""
    working, scale = solution.analysis.working, 6 * solution.analysis.job.beam.EI[0]
    return np.c_[working.flexibility * scale, -working.load_terms[0] * scale / 1e3]


def test_supports_at_different_levels():
    solution, case = solved(example("clapeyron-settlement"))
    first_moments = solution.analysis.working.first_moments[:, 0] / 1e3
    assert (first_moments[1, 0], first_moments[0, 1]) == approx((108, 24))
    assert equations(solution) == approx(np.array([[20, -39]]))
    assert in_kN(case, "moment")[1] == approx(-1.95)
    assert in_kN(case, "reaction") == approx([5.675, 9.8125, 2.5125])


def test_a_fixed_end():
    solution, case = solved(example("clapeyron-fixed-end"))
    working = solution.analysis.working
    assert (working.equations[0].left, working.equations[0].right) == (None, 0)
    assert working.first_moments[:, 0] / 1e3 == approx(np.array([[800, 160, 240], [640, 160, 240]]))
    assert equations(solution) == approx(np.array([[12, 6, 0, -800], [6, 20, 4, -880], [0, 4, 16, -600]]))
    assert in_kN(case, "moment") == approx([-56.354, -20.625, -32.344, 0], abs=5e-4)
    assert in_kN(case, "reaction") == approx([46, 41.1, 71.0, 21.9], abs=0.05)


def test_a_sinking_support_and_two_sections():
    """The notes break off after the equations."""
    solution, case = solved(example("clapeyron-sinking"))
    assert approx((37.8e6, 25.2e6)) == solution.analysis.job.beam.EI
    assert equations(solution) == approx(np.array([[12, 6, -577.8], [6, 30, -1274.4]]))
    assert in_kN(case, "moment") == approx([-29.9, -36.5, 0])
