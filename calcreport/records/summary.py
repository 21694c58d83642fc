"""The few results that govern a design, picked from the full set."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

FIELD_EFFECTS = ("moment", "shear", "deflection")


@dataclass(frozen=True)
class Governing:
    group: str  # "cases" or "combinations"
    loading: str
    effect: str
    node: str  # empty for an extreme over the whole beam
    bound: str  # "max", "min", or empty for a case's reaction
    value: float
    x: float

    @property
    def label(self) -> str:
        return " ".join(
            filter(None, (self.bound, self.effect.replace("_", " "), self.node and f"at {self.node}"))
        )


@dataclass(frozen=True)
class CheckState:
    name: str
    utilisation: float | None
    passed: bool

    @classmethod
    def of(cls, name: Any, utilisation: Any, passed: Any) -> CheckState:
        return cls(str(name), None if utilisation is None else _number(utilisation), passed is True)


@dataclass(frozen=True)
class Summary:
    governing: list[Governing]
    checks: list[CheckState]


def summary_of(results: dict[str, Any]) -> Summary:
    governing = [
        found
        for group in ("cases", "combinations")
        for name, loading in results[group].items()
        for found in _governing(group, name, loading)
    ]
    checks = [CheckState.of(c["name"], c["utilisation"], c["passed"]) for c in results["checks"]]
    return Summary(governing, checks)


def _governing(group: str, name: str, loading: dict[str, Any]) -> Iterator[Governing]:
    for effect in FIELD_EFFECTS:
        for bound, sense in (("max", 1), ("min", -1)):
            peaks = [span[f"{effect}_{bound}"] for span in loading["spans"]]
            worst = max(sense * _number(peak["value"]) for peak in peaks)
            # Of peaks that differ only by round-off the leftmost is named, on every processor.
            peak = next(peak for peak in peaks if math.isclose(sense * peak["value"], worst, rel_tol=1e-10))
            yield Governing(group, name, effect, "", bound, float(peak["value"]), _number(peak["x"]))
    for effect in ("reaction", "reaction_couple"):
        for node in loading["nodes"]:
            bounds = {"": node[effect]} if group == "cases" else {b: node[effect][b] for b in ("max", "min")}
            for bound, value in bounds.items():
                if any(bounds.values()):
                    yield Governing(
                        group, name, effect, str(node["name"]), bound, _number(value), _number(node["x"])
                    )


def _number(value: Any) -> float:
    """A recorded result may be anything."""
    if type(value) not in (int, float):
        raise TypeError("not a number")
    return float(value)
