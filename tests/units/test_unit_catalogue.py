"""The catalogue against pint, the exchange of quantities with pint, and the choice of display units."""

import pint
import pytest

from calcreport.errors import InputError
from calcreport.units.catalogue import ATOMS, SPELLINGS
from calcreport.units.dimension import FORCE, LENGTH, MOMENT, NUMBER, PRESSURE
from calcreport.units.display import SYSTEMS, natural_unit
from calcreport.units.reading import read_quantity, read_unit
from calcreport.units.registry import is_quantity, registry, split_quantity
from calcreport.units.unit import Unit


def in_base_units(unit):
    base = "*".join(f"{name}**{power}" for name, power in zip(("N", "m", "K", "s"), unit.dim.powers))
    return registry().Quantity(1.0, unit.plain).to(base).magnitude


@pytest.mark.parametrize("name", ATOMS)
def test_each_factor_and_dimension_is_that_of_pint(name):
    unit = Unit(((name, 1),))
    assert unit.factor == pytest.approx(in_base_units(unit), rel=1e-14)


def test_each_spelling_that_pint_knows_means_the_same_there():
    masses, offsets = {"lb", "lbs", "pound", "pounds", "short_ton", "long_ton"}, {"celsius", "fahrenheit"}
    masses |= {"short_tons", "long_tons"}
    # In pint these are case-sensitive symbols of other things: c is the speed of light.
    symbols = {word for word in SPELLINGS if len(word) <= 3 and word not in ATOMS}
    words = {word for word in SPELLINGS if word.isidentifier() and word in registry()}
    compared = words - masses - offsets - symbols
    assert len(compared) > 60
    for word in compared:
        assert registry().Quantity(1.0, word).to(read_unit(word).plain).magnitude == pytest.approx(1), word


@pytest.mark.parametrize(
    ("word", "meaning"),
    {
        "plf": "lbf/ft", "klf": "kip/ft", "pli": "lbf/in", "kli": "kip/in", "psf": "lbf/ft**2",
        "ksf": "kip/ft**2", "pcf": "lbf/ft**3", "kcf": "kip/ft**3", "pci": "lbf/in**3", "lb": "lbf",
        "kNm2": "kN*m**2", "mm/kNm": "mm/(kN*m)", "/°F": "1/delta_degF",
    }.items(),
)  # fmt: skip
def test_shorthand(word, meaning):
    unit = read_unit(word)
    assert (unit.plain, unit.factor) == (meaning, pytest.approx(in_base_units(unit), rel=1e-14))


def test_units_outside_the_catalogue_come_from_pint():
    assert read_quantity("2 hour") == 7200
    with pytest.raises(InputError, match="unknown unit"):
        read_quantity("2 ampere")


def test_quantities_of_another_registry():
    own = pint.UnitRegistry()
    own.define("storey = 3 m")
    assert is_quantity(own("1 m")) and not is_quantity(1.0)
    assert split_quantity(own.Quantity(5, "kN/m")) == (5, (("kN", 1), ("m", -1)))
    assert split_quantity(own.Quantity(2, "storey")) == (6, (("m", 1),))
    with pytest.raises(InputError, match="not a difference"):
        split_quantity(own.Quantity(20, "degC"))
    with pytest.raises(InputError, match="not made of force"):
        split_quantity(own.Quantity(2, "ampere"))


@pytest.mark.parametrize(
    ("dim", "size", "operands", "expected"),
    [
        (PRESSURE, 3.5e6, ["kN*m", "cm^3"], "MPa"),
        (PRESSURE, 1.25e10, ["GPa"], "GPa"),
        (PRESSURE, 5e3, ["kN", "m"], "kN/m²"),
        (PRESSURE, 2e8, ["kip*ft", "in^3"], "ksi"),
        (MOMENT, 4.5e4, ["kN/m", "m"], "kN·m"),
        (FORCE, 4.5e4, ["klf", "ft"], "kip"),
        (LENGTH, 0.004, ["kN/m", "m", "GPa"], "mm"),
        (LENGTH**4, 2.6e-3, ["mm"], "mm⁴"),
        (NUMBER, 0.8, ["MPa"], ""),
    ],
)
def test_results_get_the_unit_that_an_engineer_would_use(dim, size, operands, expected):
    assert str(natural_unit(dim, size, list(map(read_unit, operands)))) == expected


def test_the_units_of_effects():
    effects = ("moment", "shear", "deflection", "reaction_couple")
    assert [str(SYSTEMS["US"].of(effect)) for effect in effects] == ["kip·ft", "kip", "in", "kip·ft"]
