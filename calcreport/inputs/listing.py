"""Every input under its dotted key, with defaults filled in, so that two files can be compared."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from calcreport.inputs.reader import Tables
from calcreport.inputs.tables import Table

Value = float | str | bool


def listed_inputs(tables: Tables) -> dict[str, Value]:
    """Lists count from 1, supports go by node, and material and section values are given for each span."""
    job, beam = tables.job, tables.job.beam
    groups: dict[str, Any] = {
        "project": tables.project,
        "beam.spans": list(beam.lengths),
        "beam.supports": {
            name: vars(support) | {"kind": None, "type": support.kind}
            for name, support in zip(beam.names, beam.supports)
        },
        "beam.hinges": list(tables.beam.hinges),
    }
    for span, (material, section) in enumerate(zip(beam.materials, beam.sections), 1):
        groups |= {f"material.{name}.{span}": value for name, value in vars(material).items()}
        described = {"shape": section.shape, **section.sizes, **section.given}
        groups |= {f"section.{name}.{span}": value for name, value in described.items()}
    groups |= {
        "loads": [dict(table) | {"case": load.case} for table, load in zip(tables.loads, job.loads)],
        "cases": {case.name: {"title": case.title, "pattern": case.pattern or None} for case in job.cases},
        "combinations": {
            c.name: {
                "title": c.title,
                "ref": c.ref,
                "factors": {
                    case: low if low == high else [low, high] for case, (low, high) in c.factors.items()
                },
            }
            for c in job.combinations
        },
        "checks": [
            dict(table) | {"combination": ", ".join(c.combinations)}
            for table, c in zip(tables.checks, job.checks)
        ],
        "analysis": {
            "method": job.method,
            "primary": job.primary,
            "shear_deformation": beam.shear_deformation,
            "spot_checks": ", ".join(job.spot_checks),
        },
        "report": tables.report,
        "study": tables.study,
    }
    return dict(item for key, value in groups.items() for item in _flat(key, value))


def _flat(key: str, value: Any) -> Iterator[tuple[str, Value]]:
    if isinstance(value, Table | dict):
        for name, inner in dict(value).items():
            if name == "span" and isinstance(inner, list) and key.count(".") == 1:
                inner = ", ".join(map(str, sorted(inner)))
            yield from _flat(
                f"{key}.{'from' if name == 'start' and key.startswith('loads') else name}", inner
            )
    elif isinstance(value, list):
        for number, inner in enumerate(value, 1):
            yield from _flat(f"{key}.{number}", inner)
    elif value is not None and value != "":
        yield key, str(value) if type(value) is int else value
