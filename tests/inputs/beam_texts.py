"""A small valid beam file, and ways to spoil and read it."""

import pytest

from calcreport.errors import InputError
from calcreport.inputs.beamfile import BeamFile, from_source
from calcreport.inputs.source import Source

BASE = """\
[beam]
spans = ["4 m", "6 m"]

[material]
E = "30 GPa"

[section]
shape = "rectangle"
b = "250 mm"
h = "500 mm"

[[loads]]
type = "uniform"
q = "10 kN/m"
"""


def changed(old: str, new: str, text: str = BASE) -> str:
    assert text.count(old) == 1
    return text.replace(old, new)


def read(text: str | bytes) -> BeamFile:
    data = text.encode() if isinstance(text, str) else text
    return from_source(Source("b.toml", data, "b.toml"), lambda name: None)


def faults(text: str | bytes) -> list[str]:
    with pytest.raises(InputError) as error:
        read(text)
    return str(error.value).splitlines()
