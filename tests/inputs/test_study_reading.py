"""A study's variant must be the job that typing its value into the file gives."""

import pytest
from beam_texts import changed, faults, read

TEXT = """\
[beam]
spans = ["4 m", "6 m"]
supports = ["fixed", { type = "spring", stiffness = "5 MN/m" }, "pin"]
hinges = ["1 m"]
[material]
E = "30 GPa"
nu = 0.2
unit_weight = "25 kN/m^3"
[section]
shape = "rectangle"
b = "250 mm"
h = "500 mm"
[[loads]]
type = "self_weight"
case = "G"
[[loads]]
type = "uniform"
q = "10 kN/m"
from = "2 m"
case = "Q"
[combinations.ULS]
factors = { G = [1.0, 1.35], Q = 1.5 }
[[checks]]
type = "deflection"
limit = "L/250"
"""
SPRING = '{ type = "spring", stiffness = "5 MN/m" }'


def study(vary, values, text=TEXT):
    return f"{text}[study]\nvary = {vary!r}\nvalues = {values!r}\n"


@pytest.mark.parametrize(
    ("key", "value", "old", "new", "number"),
    [
        ("beam.spans.2", "7 m", '"6 m"', '"7 m"', 7),
        ("beam.spans", "5 m", '"4 m", "6 m"', '"5 m", "5 m"', 5),
        ("beam.hinges.1", "3 m", '"1 m"', '"3 m"', 3),
        ("material.E", "33 GPa", "30 GPa", "33 GPa", 33e9),
        ("Material.e.2", "33 GPa", '"30 GPa"', '["30 GPa", "33 GPa"]', 33e9),
        ("material.nu", 0.3, "0.2", "0.3", 0.3),
        ("section.h", "600 mm", "500 mm", "600 mm", 0.6),
        ("section.1.h", "600 mm", '"500 mm"', '["600 mm", "500 mm"]', 0.6),
        ("loads.2.q", "-3 kN/m", "10 kN/m", "-3 kN/m", -3e3),
        ("loads.2.from", "0 m", '"2 m"', '"0 m"', 0),
        ("combinations.ULS.factors.Q", 1.6, "1.5", "1.6", 1.6),
        ("combinations.ULS.factors.G.2", 1.2, "1.35", "1.2", 1.2),
        ("combinations.ULS.factors.G.1", 1.35, "1.0", "1.35", 1.35),
        ("combinations.ULS.factors.G.1", 1.4, "1.0", "1.4", 1.4),
        ("checks.1.limit", "L/360", "L/250", "L/360", 360),
        ("beam.supports.B.stiffness", "9 MN/m", "5 MN/m", "9 MN/m", 9e6),
        ("beam.supports.2.compliance", "1 mm/kN", 'stiffness = "5 MN/m"', 'compliance = "1 mm/kN"', 1e-6),
        ("beam.supports.c.stiffness", "5 MN/m", '"pin"', SPRING, 5e6),
        ("beam.supports.B.stiffness", "Rigid", SPRING, '"pin"', "rigid"),
        ("beam.supports.B.stiffness", "free", SPRING, '"free"', "free"),
        ("beam.supports.A.rotational_stiffness", "free", '"fixed"', '"pin"', "free"),
        ("beam.supports.C.rotational_stiffness", "rigid", '"pin"', '"fixed"', "rigid"),
        (
            "beam.supports.A.rotational_stiffness",
            "9 kNm/rad",
            '"fixed"',
            '{ type = "pin", rotational_stiffness = "9 kNm/rad" }',
            9e3,
        ),
    ],
)
def test_any_numeric_input_can_vary(key, value, old, new, number):
    file = read(study([key], [value]))
    (variant,) = file.variants
    assert (variant.value, variant.job) == (number, read(changed(old, new, TEXT)).job)
    assert file.job == read(TEXT).job != variant.job


def test_a_patterned_factor_is_shown_as_typed():
    text = TEXT + "[cases.Q]\npattern = true\n"
    variants = read(study(["combinations.ULS.factors.Q"], [1.2, -0.5, 0], text)).variants
    assert [variant.value for variant in variants] == [1.2, -0.5, 0]
    assert [v.job.combinations[0].factors["Q"] for v in variants] == [(0, 1.2), (-0.5, 0), (0, 0)]


def test_several_inputs_vary_together():
    variants = read(study(["section.b", "section.h"], ["1 m", "2 m"])).variants
    assert [variant.job.beam.EI[0] for variant in variants] == pytest.approx([30e9 / 12, 30e9 * 16 / 12])


def test_a_span_of_several_section_tables():
    text = changed(
        "[section]", '[[section]]\nspan = 2\nI = "1 m^4"\narea = "1 m^2"\n[[section]]\nspan = 1', TEXT
    )
    (variant,) = read(study(["section.I.2"], ["2 m^4"], text)).variants
    assert pytest.approx((30e9 * 0.25 * 0.5**3 / 12, 60e9)) == variant.job.beam.EI


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("sectoin.h", "1 m", 'did you mean "section"'),
        ("section.hh", "1 m", 'did you mean "h"'),
        ("section.h.3", "1 m", "a span from 1 to 2"),
        ("section.shape", "rectangle", "not a numeric input"),
        ("loads.3.q", "1 kN/m", "a number from 1 to 2"),
        ("loads.2", "1 kN/m", "is a table"),
        ("loads.2.case", "Q", "not a numeric input"),
        ("loads.2.q.x", "1 kN/m", "past a single value"),
        ("beam.supports.D.stiffness", "rigid", "names no spring"),
        ("beam.supports.A.stiffness", "free", "on a fixed node"),
        ("beam.supports.B.rotational_stiffness", "rigid", "large stiffness"),
        ("report.digits", 3, "no input that can vary"),
        ("section.h", "rigid", "not a number"),
        ("section.h", "5 kN", 'with "5 kN", section.h.*is a force'),
        ("loads.2.from", "11 m", 'with "11 m", loads.2..from: 11 m is off the beam'),
    ],
)
def test_a_study_that_cannot_be_made_is_refused(key, value, cause):
    with pytest.raises(ValueError, match=rf"^b.toml, line 2[78]: study\.va.*{cause}"):
        read(study([key], [value]))


def test_an_empty_study():
    assert "at least one" in faults(study([], ["1 m"]))[0]
    assert "at least one" in faults(study(["section.h"], []))[0]
