"""Every printed line, table and linear system, redone from its printed digits."""

import random
import re

import pytest
from calculator import count, faults
from random_beams import random_beam
from reporting import CASES, EXAMPLES, data_of, long_beam, steps_of


def holds(data):
    steps = steps_of(data)
    assert count(steps) >= 3
    assert faults(steps) == []
    return steps


@pytest.mark.parametrize("detail", ["standard", "full"])
@pytest.mark.parametrize("name", [path.stem for path in (*EXAMPLES, *CASES)])
def test_examples_and_cases(name, detail):
    steps = holds(data_of(name, report={"detail": detail}))
    printed = str(
        [
            {k: v for k, v in s.items() if k not in ("value", "digest")}
            for s in steps
            if "Residual" not in str(s)
        ]
    )
    assert not re.search(r"\de-(1[2-9]|[2-9]\d)|-0(\.0*)?['\s)]", printed), "round-off is printed"


@pytest.mark.parametrize("seed", range(45))
def test_random_beams(seed):
    draw = random.Random(seed)
    data = random_beam(seed, ("force", "three-moment", "five-moment")[seed % 3])
    data["report"] |= {"digits": draw.choice([2, 4, 4, 6, 10]), "detail": draw.choice(["standard", "full"])}
    holds(data)


def test_a_long_beam():
    holds(long_beam())


def test_an_ill_conditioned_system():
    holds(long_beam(20, 0, 1) | {"analysis": {"primary": "reactions"}})


@pytest.mark.parametrize("method", ["force", "five-moment"])
def test_springs_from_soft_to_nearly_rigid(method):
    springs = [{"type": "spring", "stiffness": k} for k in ("1 kN/m", "1e15 kN/m", "3e7 kN/m")]
    holds(data_of("five-moment", beam={"supports": ["pin", *springs, "pin"]}, analysis={"method": method}))
