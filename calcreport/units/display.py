"""The units that an engineer expects to read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calcreport.units.dimension import FORCE, LENGTH, MASS, NUMBER, PRESSURE, Dimension
from calcreport.units.reading import read_unit
from calcreport.units.unit import ONE, Unit


@dataclass(frozen=True)
class UnitSystem:
    length: Unit
    size: Unit  # of a section, and deflections
    force: Unit
    stress: Unit
    modulus: Unit
    temperature: Unit
    rotation: Unit

    @property
    def moment(self) -> Unit:
        return self.force * self.length

    @property
    def line_load(self) -> Unit:
        return self.force / self.length

    @property
    def rigidity(self) -> Unit:
        return self.force * self.length**2

    def of(self, effect: str) -> Unit:
        """The unit of a beam's moment, shear, deflection, rotation, reaction or reaction couple."""
        if effect in ("moment", "reaction_couple"):
            return self.moment
        return {"deflection": self.size, "rotation": self.rotation}.get(effect, self.force)


SYSTEMS = {
    "SI": UnitSystem(*map(read_unit, ("m", "mm", "kN", "MPa", "GPa", "K", "mrad"))),
    "US": UnitSystem(*map(read_unit, ("ft", "in", "kip", "ksi", "ksi", "degF", "mrad"))),
}


def natural_unit(dim: Dimension, size: float, operands: Sequence[Unit], system: str | None = None) -> Unit:
    """The unit for a result of magnitude `size`, worked out from operands in the given units."""
    if dim == NUMBER:
        return ONE
    units = SYSTEMS[system or ("US" if any(unit.us for unit in operands) else "SI")]
    us = units.length.us
    alike = {unit for unit in operands if unit.dim == dim and unit.us == us}
    if len(alike) == 1:
        unit = alike.pop()
        if not size or (1 if str(unit) == "GPa" else 0.1) <= size / unit.factor < 1e5:
            return unit
    names = {name for unit in operands for name, _ in unit.parts}
    if us and names & {"lbf", "psi"} and not names & {"kip", "ksi"}:
        units = replace(units, force=read_unit("lbf"), stress=read_unit("psi"), modulus=read_unit("psi"))
    if us and "in" in names and "ft" not in names:
        units = replace(units, length=units.size)
    if dim == PRESSURE:
        if size and size < 1e5 and units.length != units.size:
            return units.force / units.length**2
        return units.modulus if size >= 5e9 else units.stress
    if dim == LENGTH:
        return units.length if size >= 1 else units.size
    if dim in (LENGTH**2, LENGTH**3, LENGTH**4, LENGTH**6):
        return (units.length if size >= 0.8**dim.length else units.size) ** dim.length
    if dim == LENGTH / FORCE:
        return units.size / units.force
    bases: tuple[Unit, ...] = (units.force, units.length, units.temperature, read_unit("s"))
    if not us and dim.force and dim.time == MASS.time * dim.force:  # a mass, or a mass per length or volume
        bases = (read_unit("kg*m/s^2"), *map(read_unit, ("m", "K", "s")))
    unit = ONE
    for base, power in zip(bases, dim.powers):
        unit *= base**power
    return unit
