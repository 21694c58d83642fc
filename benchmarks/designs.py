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


_SECTIONS = ("IPE 450", "IPE 500", "IPE 550", "IPE 600", "HEA 400", "HEA 450", "HEB 360", "HEB 400")


def schedule(rows: int) -> str:
    """Beams over NAMED, all of which pass. Every span differs from row to row; the sections recur."""
    lines = ["name,beam.spans.1 (m),beam.spans.2 (m),beam.spans.3 (m),loads.3.q (kN/m),section.name"]
    for row in range(rows):
        spans = f"{4 + row % 200 / 100:.2f},{7.5 - row % 200 / 200:.3f},{5 + row * 37 % 200 / 200:.3f}"
        lines.append(f"B{row},{spans},{6 + row % 7},{_SECTIONS[row % len(_SECTIONS)]}")
    return "\n".join(lines)
