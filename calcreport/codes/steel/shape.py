"""A doubly symmetric I-section: its sizes and properties, as symbols on a Sheet."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from calcreport.codes.steel.tables import SOURCES, find_rolled
from calcreport.codes.steps import Listed, Pad, Scratch, amount, calc, tabulate
from calcreport.formulas.expr import Expr, lifted
from calcreport.maths import pi
from calcreport.units.dimension import LENGTH

SIZES = ("h", "b", "tw", "tf", "r")
_POWERS = {"area": 2, "W": 3, "Wpl": 3, "I": 4, "Iz": 4, "It": 4, "Iw": 6, "bf_2tf": 0, "h_tw": 0}
_WORDS = {
    "area": "Area",
    "I": "Second moment of area, major axis",
    "W": "Elastic section modulus",
    "Wpl": "Plastic section modulus",
    "Iz": "Second moment of area, minor axis",
    "It": "Torsion constant",
    "Iw": "Warping constant",
}


@dataclass(frozen=True)
class Shape:
    """The numbers of a section, in m, by the keys of a beam file's [section]."""

    name: str
    values: Mapping[str, float] = field(hash=False)  # a welded section has no root radius r
    source: str = ""  # of a named section's table
    given: tuple[str, ...] = ()  # the properties that the engineer gave
    derive: bool = False  # whether the others are worked out from the sizes, in place of being listed

    @property
    def rolled(self) -> bool:
        return "r" in self.values

    @property
    def thickest(self) -> float:
        return max(self.values["tf"], self.values["tw"])


def named_shape(name: str) -> Shape:
    rolled = find_rolled(name)
    sizes = {key: lifted(value) for key, value in rolled.sizes.items()}
    computed = _Properties(Scratch(), {key: key for key in _WORDS}, sizes)
    values = {**rolled.sizes, **{key: float(computed[key].si) for key in _WORDS}, **rolled.published}
    return Shape(rolled.name, values, SOURCES[rolled.family])


def write_shape(sheet: Pad, shape: Shape, names: Mapping[str, str], wanted: Sequence[str]) -> dict[str, Expr]:
    """A symbol for each key that is `wanted` and that the shape has. `names` are the standard's own."""
    system = sheet.units or ("US" if lifted(shape.values["h"]).unit.us else "SI")
    keys = [key for key in wanted if key in shape.values]
    worked = [key for key in keys if shape.derive and key in _WORDS and key not in shape.given]
    listed = [key for key in keys if key not in worked]
    if worked:
        listed = list(dict.fromkeys([*(key for key in SIZES if key in shape.values), *listed]))
    columns = [
        Listed(
            names[key],
            amount(shape.values[key], LENGTH ** _POWERS.get(key, 1), system),
            "given" if key in shape.given else "",
        )
        for key in listed
    ]
    symbols = dict(zip(listed, tabulate(sheet, _described(shape), columns)))
    properties = _Properties(sheet, names, {key: symbols[key] for key in SIZES if key in symbols})
    return symbols | {key: properties[key] for key in worked}


def _described(shape: Shape) -> str:
    if not shape.rolled:
        return "Welded I-section; the welds are ignored"
    if "k" in shape.values:
        return f"{shape.name}, from the {shape.source}"
    return f"{shape.name}: nominal sizes, and the properties that follow with the root fillets"


@dataclass
class _Properties:
    """Works each property out from the sizes when it is first asked for."""

    sheet: Pad
    names: Mapping[str, str]
    sizes: Mapping[str, Expr]
    _found: dict[str, Expr] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Expr:
        if key not in self._found:
            formulas = self._rolled() if "r" in self.sizes else self._welded()
            name, words = _PARTS.get(key) or (self.names[key], _WORDS[key])
            self._found[key] = calc(self.sheet, name, formulas[key](), words)
        return self._found[key]

    def _welded(self) -> dict[str, Callable[[], Expr]]:
        h, b, t_w, t_f = (self.sizes[key] for key in SIZES[:4])
        h_w = h - 2 * t_f
        return {
            "area": lambda: 2 * b * t_f + h_w * t_w,
            "I": lambda: (b * h**3 - (b - t_w) * h_w**3) / 12,
            "W": lambda: 2 * self["I"] / h,
            "Wpl": lambda: b * t_f * (h - t_f) + t_w * h_w**2 / 4,
            "Iz": lambda: (2 * t_f * b**3 + h_w * t_w**3) / 12,
            "It": lambda: (2 * b * t_f**3 + h_w * t_w**3) / 3,
            "Iw": lambda: self["Iz"] * (h - t_f) ** 2 / 4,
        }

    def _rolled(self) -> dict[str, Callable[[], Expr]]:
        """The plates, and four fillets."""
        h, _, t_w, t_f, r = (self.sizes[key] for key in SIZES)
        plates = self._welded()

        def fillets(arm: Expr) -> Expr:
            return 4 * (self["i"] + self["a"] * arm**2)

        def junction() -> Expr:
            web, root = t_w / t_f, r / t_f
            return 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web**2 - 0.042

        return plates | {
            "a": lambda: (1 - pi / 4) * r**2,
            "e": lambda: r * (10 - 3 * pi) / (12 - 3 * pi),
            "i": lambda: (1 - 5 * pi / 16) * r**4 - self["a"] * self["e"] ** 2,
            "alpha": junction,
            "D": lambda: ((t_f + r) ** 2 + (r + t_w / 4) * t_w) / (2 * r + t_f),
            "area": lambda: plates["area"]() + 4 * self["a"],
            "I": lambda: plates["I"]() + fillets(h / 2 - t_f - self["e"]),
            "Wpl": lambda: plates["Wpl"]() + 4 * self["a"] * (h / 2 - t_f - self["e"]),
            "Iz": lambda: plates["Iz"]() + fillets(t_w / 2 + self["e"]),
            "It": lambda: plates["It"]() + 2 * self["alpha"] * self["D"] ** 4 - 0.42 * t_f**4,
        }


_PARTS = {
    "a": ("A_r", "Area of one root fillet"),
    "e": ("e_r", "Its centroid, from the corner"),
    "i": ("I_r", "Its own second moment of area"),
    "alpha": ("alpha_r", "Factor for the torsion of a junction of web and flange"),
    "D": ("D_r", "Diameter of the circle inscribed in that junction"),
}
