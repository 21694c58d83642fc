"""The JSON Schema that editors use to complete and check beam files."""

import copy
import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from random_beams import random_beam

from calcreport.inputs.tables import json_schema

SCHEMA = json.loads(json.dumps(json_schema()))
VALIDATOR = Draft202012Validator(SCHEMA)
CASES = sorted((Path(__file__).parents[1] / "data" / "cases").glob("*.toml"))


def test_it_is_a_valid_schema():
    Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_it_accepts_each_case(path):
    VALIDATOR.validate(json.loads(json.dumps(tomllib.loads(path.read_text(encoding="utf-8")), default=str)))


@pytest.mark.parametrize("seed", range(20))
def test_it_accepts_random_beams(seed):
    VALIDATOR.validate(random_beam(seed))


def tables(data, path=()):
    if isinstance(data, dict) and path[-1:] not in [("cases",), ("combinations",), ("factors",)]:
        yield path
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from tables(item, (*path, key))


@pytest.mark.parametrize("seed", range(3))
def test_it_rejects_a_misspelt_key_in_any_table(seed):
    sound = random_beam(seed, combinations=True, checks=True)
    sound |= {"project": {"revisions": [{"revision": "A"}]}, "study": {"vary": "material.E", "values": [1]}}
    assert VALIDATOR.is_valid(sound)
    for path in tables(sound):
        data = table = copy.deepcopy(sound)
        for key in path:
            table = table[key]
        table["titel"] = "x"
        assert not VALIDATOR.is_valid(data), path


@pytest.mark.parametrize(
    "change",
    [
        {"beam": {"spans": [4]}},
        {"beam": {"spans": ["4"]}},
        {"beam": {"spans": ["4.25"]}},
        {"beam": {"spans": ["4 m"], "supports": ["pin", "rollr"]}},
        {"loads": [{"type": "point", "q": "10 kN/m"}]},
        {"loads": [{"type": "uniform", "q": "10"}]},
        {"analysis": {"method": "stiffness"}},
    ],
)
def test_it_rejects_wrong_values(change):
    assert not VALIDATOR.is_valid(random_beam(0) | change)
