"""A whole beam file, read and checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import Any

from calcreport.beam.job import Job
from calcreport.errors import InputError, Place
from calcreport.inputs.faults import Faults, entry
from calcreport.inputs.listing import Value, listed_inputs
from calcreport.inputs.reader import Tables, read_tables
from calcreport.inputs.source import Source, read_source
from calcreport.inputs.study import Variant, read_variants
from calcreport.inputs.syntax import parse
from calcreport.sheet.images import Image, read_image
from calcreport.sheet.stationery import Revision, Stationery
from calcreport.units.unit import Typed

LogoFinder = Callable[[str], Image | None]


@dataclass(frozen=True)
class BeamFile:
    source: Source
    data: Mapping[str, Any]
    tables: Tables
    variants: tuple[Variant, ...]
    logo: Image | None

    @property
    def job(self) -> Job:
        return self.tables.job

    @property
    def units(self) -> str:
        return self.tables.report.units or ("US" if self.tables.beam.spans[0].unit.us else "SI")

    @cached_property
    def inputs(self) -> dict[str, Value]:
        return listed_inputs(self.tables)

    @property
    def stationery(self) -> Stationery:
        project = self.tables.project
        shared = {name: value for name, value in project if name in Stationery.__dataclass_fields__}
        shared |= {
            "project": project.name,
            "logo": self.logo,
            "revisions": tuple(Revision(**dict(row)) for row in project.revisions),
            "paper": self.tables.report.paper or ("Letter" if self.units == "US" else "A4"),
        }
        return Stationery(**shared)

    def readings(self, doubtful: bool) -> list[str]:
        """Notes on values that were not taken quite as typed: the warnings, or the rest."""
        notes: dict[int, str] = {}
        values = self.inputs | {f"study.values.{i}": v.value for i, v in enumerate(self.variants, 1)}
        for key, value in values.items():
            if isinstance(value, Typed) and value.note and value.doubt == doubtful:
                name = key.rsplit(".", 1)[0] if key.startswith(("material", "section")) else key
                notes.setdefault(id(value), f"In {name}, {value.note}.")
        return list(dict.fromkeys(notes.values()))

    def refused(self, place: Place, message: str) -> InputError:
        """The error for a fault that only the analysis could find."""
        faults = Faults(self.source.shown, self.source.text, self.data)
        faults.add(place, message)
        return faults.error()


def load(path: Path) -> BeamFile:
    return from_source(read_source(path), lambda name: read_image(logo_path(path.parent, name)))


def logo_path(folder: Path, name: str) -> Path:
    relative = PureWindowsPath(name)  # reads both kinds of slash
    if relative.anchor or ".." in relative.parts:
        raise InputError(f'"{name}" is outside the beam file\'s folder; copy the logo beside the file')
    return folder.joinpath(*relative.parts)


def from_source(source: Source, find_logo: LogoFinder) -> BeamFile:
    data, slips = parse(source.text)
    faults = Faults(source.shown, source.text if data is not None else "", data or {}, slips)
    if data is None:
        raise faults.error()
    return _read(source, faults, find_logo)


def from_data(data: Mapping[str, Any]) -> BeamFile:
    """A beam described by Python objects in the shape of a beam file."""
    return _read(Source("beam", b"", "beam"), Faults("beam", "", data), lambda name: read_image(Path(name)))


def _read(source: Source, faults: Faults, find_logo: LogoFinder) -> BeamFile:
    logo, name = None, entry(entry(faults.data, "project"), "logo")
    if isinstance(name, str) and name and name.isprintable():
        try:
            logo = find_logo(name)
        except InputError as error:
            faults.add(("project", "logo"), str(error))
    tables = read_tables(faults)
    return BeamFile(source, faults.data, tables, read_variants(tables, faults), logo)
