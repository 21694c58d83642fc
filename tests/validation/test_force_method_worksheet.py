"""The CalcpadCE worksheet "Continuous Beam": four spans by the force method, with shear deformation."""

import numpy as np
import pytest
from published import example, in_kN, solved
from pytest import approx


@pytest.fixture(scope="module")
def worksheet():
    return solved(example("force-four-span"))


def test_material_and_section(worksheet):
    beam = worksheet[1].job.beam
    properties = beam.sections[0].properties
    assert beam.materials[0].shear_modulus == approx(12.5e9)
    found = [properties["area"] * 1e6, properties["I"] * 1e12, properties["shear_area"] * 1e6]
    assert found == approx([125000, 2604166667, 104167], abs=0.5)


def test_the_system_and_its_solution(worksheet):
    """The worksheet prints δ and Δ_F to three digits; these are its integrals recomputed exactly."""
    working = worksheet[0].analysis.working
    assert [redundant.name for redundant in working.redundants] == ["R_B", "R_C", "R_D"]
    upper = working.flexibility[np.triu_indices(3)] * 1e6
    assert upper == approx([0.8108463, 1.0109215, 0.7194049, 1.7425606, 1.3299425, 1.1031804], abs=5e-8)
    assert working.load_terms[0] == approx([-0.1349504, -0.2110686, -0.1611755], abs=5e-8)
    assert working.solution[0] / 1e3 == approx([64.860, 53.478, 39.334], abs=5e-4)


def test_moments_and_shears(worksheet):
    case = worksheet[1]
    assert in_kN(case, "moment")[1:-1] == approx([-36.29, -30.79, -17.99], abs=0.005)
    assert case.extremes("moment").value[0] / 1e3 == approx([5.97, 27.74, -12.23, 22.90], abs=0.005)
    shears = [[10.93, 35.79, 19.26, 28.60], [-29.07, -34.21, -10.74, -21.40]]
    assert case.extremes("shear").value / 1e3 == approx(np.array(shears), abs=0.005)


def test_the_largest_deflection(worksheet):
    peak = worksheet[1].peak("deflection")
    assert (peak.value * 1e3, peak.x) == approx((-1.42, 7.56), abs=0.005)
