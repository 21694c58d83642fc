"""A clause that is kept from one beam must not answer for another that differs."""

import pytest
from steel_beams import EN, UK, designed, point, uniform

from calcreport.design.steel import en1993_clauses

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
    for clause in vars(en1993_clauses).values():
        if hasattr(clause, "cache_clear"):
            clause.cache_clear()


def limits(**changes):
    return [(check["name"], check["limit"]) for check in designed(**USUAL | changes)["checks"]]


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
def test_a_beam_is_designed_alike_whatever_came_before(change):
    forget()
    alone = limits(**change)
    forget()
    usual = limits()
    assert usual != alone
    assert limits(**change) == alone
