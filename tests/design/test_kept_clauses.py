"""A clause that is kept from one beam must not answer for another that differs."""

import pytest
from reporting import steps_of, wording
from steel_beams import AISC, EN, UK, designed, point, steel_beam, uniform
from timber_beams import joist

from calcreport.design.steel import aisc360, en1993_clauses
from calcreport.design.timber import en1995

WELDED = {"shape": "i", "b": "200 mm", "h": "400 mm", "tw": "9 mm", "tf": "14 mm"}
USUAL = {
    "spans": ["5 m", "4 m"],
    "section": "IPE 400",
    "grade": "S355",
    "loads": [uniform("30 kN/m"), point("520 kN", "0.5 m", bearing="100 mm")],
    "design": EN,
    "beam": {"bearings": "150 mm"},
}


def forget():
    for module in (en1993_clauses, aisc360, en1995):
        for clause in vars(module).values():
            if hasattr(clause, "cache_clear"):
                clause.cache_clear()


def assert_alike_whatever_came_before(design, usual, change):
    def limits(arguments):
        return [(check["name"], check["limit"]) for check in design(**arguments)["checks"]]

    forget()
    alone = limits(usual | change)
    forget()
    assert limits(usual) != alone
    assert limits(usual | change) == alone


@pytest.mark.parametrize(
    "change",
    [
        {"spans": ["6 m", "4 m"]},
        {"section": "IPE 450"},
        {"section": {"name": "IPE 400", "Wpl": "1200 cm^3"}},
        {"section": {"name": "IPE 400", "It": "30 cm^4"}},
        {"section": WELDED},
        {"grade": "S460"},
        {"grade": {"grade": "S355", "fy": "340 MPa"}},
        {"grade": {"grade": "S355", "E": "200 GPa"}},
        {"design": UK},
        {"design": EN | {"factors": {"gamma_M1": 1.1}}},
        {"design": EN | {"buckling": "general"}},
        {"design": EN | {"top_restraint": "continuous"}},
        {"beam": {"bearings": "80 mm"}},
    ],
    ids=str,
)
def test_en_1993(change):
    assert_alike_whatever_came_before(designed, USUAL, change)


@pytest.mark.parametrize(
    "change",
    [
        {"section": {"name": "W18X50", "Wpl": "90 in^3"}},
        {"grade": "A36"},
        {"grade": {"grade": "A992", "fy": "45 ksi"}},
        {"design": AISC | {"method": "ASD"}},
        {"beam": {"bearings": "80 mm"}},
        {"loads": [uniform("30 kN/m"), point("520 kN", "0.4 m", bearing="100 mm")]},
    ],
    ids=str,
)
def test_aisc_360(change):
    usual = USUAL | {"section": "W18X50", "grade": "A992", "design": AISC}
    assert_alike_whatever_came_before(designed, usual, change)


@pytest.mark.parametrize(
    "change",
    [
        {"size": (75, 200)},
        {"grade": {"grade": "C24", "fm": "20 MPa"}},
        {"design": {"service_class": 3}},
        {"design": {"load_sharing": True}},
        {"design": {"factors": {"gamma_M": 1.5}}},
        {"cases": {"G": {"action": "snow"}}},
    ],
    ids=str,
)
def test_en_1995(change):
    usual = {"spans": ["4 m"], "size": (75, 225), "loads": [uniform("1 kN/m")]}
    assert_alike_whatever_came_before(joist, usual, change)


def test_a_report_keeps_its_own_units():
    for depth, height in (("400 mm", "200 mm"), ("40 cm", "20 cm")):
        steps = steps_of(steel_beam(**USUAL | {"section": WELDED | {"h": depth}}))
        assert f"{height} above the shear centre" in wording(steps)
