"""A three-span floor beam designed to each code, with its section named or chosen."""

from __future__ import annotations

_BEAM = """\
[beam]
spans = {spans}
bearings = "{bearing}"

[material]
grade = "{grade}"

[section]
{section}

[[loads]]
type = "self_weight"
case = "G"

[[loads]]
type = "uniform"
q = "{permanent}"
case = "G"

[[loads]]
type = "uniform"
q = "{imposed}"
case = "Q"

[[checks]]
type = "deflection"
limit = "L/250"

[cases.G]
action = "permanent"

[cases.Q]
action = "imposed"
"""

# The bottom flange is held at the supports only, so every span needs its critical moment.
NAMED = _BEAM.format(
    spans='["6 m", "7.5 m", "6 m"]',
    bearing="200 mm",
    grade="S355",
    section='name = "IPE 450"',
    permanent="14 kN/m",
    imposed="12 kN/m",
) + (
    'category = "B"\n'
    '[loading]\ncode = "EN 1990:2002"\nannex = "recommended"\n'
    '[design]\ncode = "EN 1993-1-1:2005"\nannex = "recommended"\ntop_restraint = "continuous"\n'
)

SELECTED = _BEAM.format(
    spans='["24 ft", "30 ft", "24 ft"]',
    bearing="8 in",
    grade="A992",
    section='select = "W"',
    permanent="1.0 kip/ft",
    imposed="1.2 kip/ft",
) + ('[loading]\ncode = "ASCE 7-22"\n[design]\ncode = "AISC 360-22"\ntop_restraint = "continuous"\n')

AISC = SELECTED.replace('select = "W"', 'name = "W24X68"')

TIMBER = (
    NAMED.replace("S355", "GL28h")
    .replace("200 mm", "400 mm")
    .replace('name = "IPE 450"', 'shape = "rectangle"\nb = "240 mm"\nh = "720 mm"')
    .replace('"EN 1993-1-1:2005"', '"EN 1995-1-1:2004"\nservice_class = 1')
)

CONCRETE = _BEAM.format(
    spans='["6 m", "7.5 m", "6 m"]',
    bearing="300 mm",
    grade="C30/37",
    section='shape = "rectangle"\nb = "300 mm"\nh = "600 mm"',
    permanent="14 kN/m",
    imposed="12 kN/m",
) + (
    'category = "B"\n'
    '[loading]\ncode = "EN 1990:2002"\nannex = "recommended"\n'
    '[design]\ncode = "EN 1992-1-1:2004"\nannex = "recommended"\nreinforcement = "B500B"\ncover = "30 mm"\n'
)


# For each code: the base, and the column that varies its section, with the values that recur in it.
SCHEDULES = {
    "EN 1993": (NAMED, "section.name", ("IPE 450", "IPE 500", "IPE 550", "HEA 400", "HEA 450", "HEB 360")),
    "AISC 360": (AISC, "section.name", ("W24X68", "W24X76", "W21X68", "W21X73", "W18X71", "W27X84")),
    "EN 1995": (TIMBER, "section.h (mm)", ("720", "760", "800", "840", "880", "920")),
}


def schedule(rows: int, column: str, sections: tuple[str, ...]) -> str:
    """Beams that all pass. Every span differs from row to row."""
    lines = [f"name,beam.spans.1 (m),beam.spans.2 (m),beam.spans.3 (m),loads.3.q (kN/m),{column}"]
    for row in range(rows):
        spans = f"{4 + row % 200 / 100:.2f},{7.5 - row % 200 / 200:.3f},{5 + row * 37 % 200 / 200:.3f}"
        lines.append(f"B{row},{spans},{6 + row % 7},{sections[row % len(sections)]}")
    return "\n".join(lines)
