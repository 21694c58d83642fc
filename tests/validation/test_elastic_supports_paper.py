"""The paper on continuous beams that takes the elastic compliance of supports into account: five moments.

Two equal spans under a uniform load, fixed at A, on equal springs at B and C, with α = EI·C/l³. The paper's
table is wrong in many places; the values here solve its own equations (6).
"""

import numpy as np
import pytest
from published import example, in_kN, solved
from pytest import approx

from calcreport.beam.solution import solve_job
from calcreport.inputs.beamfile import from_data

q, l, EI = 10, 4, 40_000  # kN and m
TABLE = {  # α: M_A/ql², M_B/ql², R_C/ql
    "rigid": (-0.07143, -0.10714, 0.39286),
    0.5: (-0.59643, 0.05357, 0.55357),
    1: (-0.78808, -0.00497, 0.49503),
    2: (-1.03951, -0.10014, 0.39986),
    10: (-1.63548, -0.34580, 0.15420),
    "free": (-2, -0.5, 0),
}


def stiffness(alpha):
    return alpha if isinstance(alpha, str) else f"{EI / (alpha * l**3)} kN/m"


@pytest.mark.parametrize("method", ["five-moment", "force"])
def test_the_table_as_a_study(method):
    study = {"vary": [f"beam.supports.{node}.stiffness" for node in "BC"], "values": [*map(stiffness, TABLE)]}
    file = from_data(example("five-moment-two-span") | {"study": study, "analysis": {"method": method}})
    for variant, row in zip(file.variants, TABLE.values(), strict=True):
        solution = solve_job(variant.job)
        case = solution.analysis.cases["default"]
        assert solution.verification.passed
        found = (*in_kN(case, "moment")[:2] / (q * l**2), in_kN(case, "reaction")[2] / (q * l))
        assert found == approx(row, abs=5e-6)


def test_equations_6():
    alpha = 0.5
    working = solved(example("five-moment-two-span"))[0].analysis.working
    expected = [[1 / 3 + alpha, 1 / 6 - 2 * alpha], [1 / 6 - 2 * alpha, 2 / 3 + 5 * alpha]]
    assert working.flexibility * 1e3 * EI / l == approx(np.array(expected))
    assert working.load_terms[0] * EI / (q * l**3) == approx([1 / 24 + alpha, 1 / 12 - 1.5 * alpha])


def test_the_five_coefficients_of_equal_spans():
    """Here the paper's α is 6·EI·C/l³."""
    alpha = 0.3
    support = {"type": "spring", "stiffness": stiffness(alpha / 6)}
    data = example("five-moment-two-span") | {"beam": {"spans": ["4 m"] * 8, "supports": [support] * 9}}
    row = solved(data)[0].analysis.working.flexibility[3] * 1e3 * 6 * EI / l
    assert row == approx([0, alpha, 1 - 4 * alpha, 4 + 6 * alpha, 1 - 4 * alpha, alpha, 0])
