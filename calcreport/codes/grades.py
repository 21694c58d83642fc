"""The grades of every material, by name."""

from __future__ import annotations

import re
import unicodedata

from calcreport.codes.concrete.grades import CONCRETES
from calcreport.codes.grade import Grade
from calcreport.codes.steel.grades import STEELS
from calcreport.codes.timber_grades import TIMBERS
from calcreport.errors import InputError, Refusal

GRADES = (
    *STEELS,
    *CONCRETES,
    *TIMBERS,
)


def _key(name: str) -> str:
    """A name without what does not change the strength: "ASTM A572 Gr. 50" is A57250, "S355 J2" is S355."""
    key = re.sub(r"ASTM|GRADE|GR\b|GR(?=[0-9])|[\s._-]", "", unicodedata.normalize("NFKC", name).upper())
    return re.sub(r"(?<=^S[0-9]{3})(JR|J0|J2|K2)$", "", key)


_BY_KEY = {_key(grade.name): grade for grade in GRADES}


def find_grade(name: str) -> Grade:
    """Raises an InputError that lists the grades."""
    if grade := _BY_KEY.get(_key(name)):
        return grade
    raise InputError(f'there is no grade "{name}"; the grades are {", ".join(g.name for g in GRADES)}')


def grade_of(standard: str, name: str) -> Grade:
    """Refuses a grade that belongs to another standard, and none at all."""
    own = [grade for grade in GRADES if grade.standard == standard]
    grade = find_grade(name) if name else None
    if grade is None or grade not in own:
        fault = (
            f"{grade.name} is a grade of {grade.standard}, not of {standard}"
            if grade
            else "no grade is given"
        )
        message = f"{fault}; give one of {', '.join(grade.name for grade in own)}"
        raise Refusal(("material", "grade") if grade else ("material",), message)
    return grade
