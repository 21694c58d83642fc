"""Results as lines for the terminal, in the units of the beam file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from calcreport.cli.terminal import table
from calcreport.pipeline.building import Headline
from calcreport.pipeline.solving import Solved
from calcreport.records.numbers import figure, measure, state, utilisation
from calcreport.records.summary import FIELD_EFFECTS, CheckState, Governing, summary_of
from calcreport.units.display import SYSTEMS

_PLACE_COLUMNS = {
    "reaction": ("R", "reaction"),
    "reaction_couple": ("Couple", "moment"),
    "moment_left": ("M left", "moment"),
    "moment_right": ("M right", "moment"),
    "shear_left": ("V left", "shear"),
    "shear_right": ("V right", "shear"),
    "deflection": ("w", "deflection"),
}
_LETTERS = {"moment": "M", "shear": "V", "deflection": "w", "reaction": "R"}
_EXTREMES = [(effect, bound) for effect in FIELD_EFFECTS for bound in ("max", "min")]


def key_results(headline: Headline) -> Iterator[str]:
    """The extremes over all combinations or, where there are none, over all cases; then the checks."""
    units, digits = SYSTEMS[headline.units], headline.digits
    found = _design_values(headline.summary.governing)
    rows = []
    for effect, bound in (*_EXTREMES, ("reaction", "max"), ("reaction", "min")):
        if worst := _worst(found, effect, bound):
            place = worst.node or measure(worst.x, units.length, digits)
            rows.append(
                (f"{bound} {effect}", measure(worst.value, units.of(effect), digits), place, worst.loading)
            )
    width = 3 if all(g.loading == "default" for g in found) else 4
    yield from table(("Result", "Value", "At", "Under")[:width], (row[:width] for row in rows))
    yield from _checks(headline.summary.checks)


def all_results(solved: Solved) -> Iterator[str]:
    results, tables = solved.results, _Tables(solved)
    yield f"{solved.file.source.shown}: {solved.file.tables.project.title} ({results['method']} method)"
    yield "Reactions R and deflections w are positive upward, moments M sagging, couples anticlockwise."
    for group, word in (("cases", "Case"), ("combinations", "Combination")):
        for name, loading in results[group].items():
            yield from ("", f"{word} {name}")
            yield from tables.places("Node", loading["nodes"])
            yield from tables.places("Station", loading["stations"])
            yield from tables.spans(loading["spans"])
            yield from tables.spot_checks(loading)
    yield from _checks(summary_of(results).checks)
    if results["study"]:
        yield from (
            "",
            f"Study of {', '.join(solved.file.tables.study.vary if solved.file.tables.study else ())}",
            "",
        )
        yield from tables.study(results["study"])
    outcome = "passed" if solved.verified else "FAILED"
    yield from ("", f"Verification (equilibrium, compatibility, direct stiffness): {outcome}")


def _design_values(governing: Sequence[Governing]) -> Sequence[Governing]:
    return [g for g in governing if g.group == "combinations"] or governing


def _worst(found: Sequence[Governing], effect: str, bound: str) -> Governing | None:
    candidates = [g for g in found if g.effect == effect and g.bound in (bound, "")]
    return (max if bound == "max" else min)(candidates, key=lambda g: float(f"{g.value:.10g}"), default=None)


def _checks(checks: Sequence[CheckState]) -> Iterator[str]:
    if checks:
        rows = ((c.name, utilisation(c.utilisation, c.passed), state(c.passed)) for c in checks)
        yield from ("", *table(("Check", "Utilisation", "Outcome"), rows))


class _Tables:
    def __init__(self, solved: Solved) -> None:
        self._units, self._digits = SYSTEMS[solved.file.units], solved.file.tables.report.digits

    def _value(self, value: float, effect: str) -> str:
        return figure(value, self._units.of(effect), self._digits)

    def _x(self, x: float) -> str:
        return figure(x, self._units.length, self._digits)

    def _head(self, word: str, effect: str) -> str:
        return f"{word} ({self._units.of(effect)})"

    def places(self, kind: str, places: list[dict[str, Any]]) -> Iterator[str]:
        """An envelope takes two rows for each place."""
        if not places:
            return
        columns = {key: column for key, column in _PLACE_COLUMNS.items() if key in places[0]}
        if all(place.get("reaction_couple") in (0, {"min": 0, "max": 0}) for place in places):
            del columns["reaction_couple"]
        bounds = ("max", "min") if isinstance(places[0]["deflection"], dict) else ("",)

        def cells(key: str) -> list[str]:
            return [self._value(p[key][b] if b else p[key], columns[key][1]) for p in places for b in bounds]

        if cells("moment_left") == cells("moment_right"):
            columns["moment_left"] = ("M", "moment")
            del columns["moment_right"]
        names = [f"{p.get('name', number)} {b}".strip() for number, p in enumerate(places, 1) for b in bounds]
        rows = zip(names, [self._x(p["x"]) for p in places for _ in bounds], *map(cells, columns))
        heads = (self._head(*column) for column in columns.values())
        yield from ("", *table((kind, f"x ({self._units.length})", *heads), rows))

    def spans(self, spans: list[dict[str, Any]]) -> Iterator[str]:
        at = f"at x ({self._units.length})"
        header = ["Span", *(cell for e in FIELD_EFFECTS for cell in (self._head(_LETTERS[e], e), at))]
        rows = []
        for number, span in enumerate(spans, 1):
            for bound in ("max", "min"):
                peaks = ((effect, span[f"{effect}_{bound}"]) for effect in FIELD_EFFECTS)
                cells = (
                    cell for e, peak in peaks for cell in (self._value(peak["value"], e), self._x(peak["x"]))
                )
                rows.append((f"{number} {bound}", *cells))
        yield from ("", *table(header, rows))

    def spot_checks(self, loading: dict[str, Any]) -> Iterator[str]:
        for method, found in loading.get("spot_checks", {}).items():
            if "skipped" in found:
                yield from ("", f"  The {method} spot check is skipped: {found['skipped']}.")
                continue
            rows = (
                (node["name"], self._value(moment, "moment"), self._value(node["moment_left"], "moment"))
                for node, moment in zip(loading["nodes"][1:], found["support_moments"])
            )
            yield from ("", *table(("Node", self._head(f"M by {method}", "moment"), "Exact"), rows))

    def study(self, entries: list[dict[str, Any]]) -> Iterator[str]:
        rows = []
        for entry in entries:
            found = _design_values(summary_of(entry).governing)
            peaks = filter(None, (_worst(found, effect, bound) for effect, bound in _EXTREMES))
            rows.append((entry["label"], *(self._value(peak.value, peak.effect) for peak in peaks)))
        return table(("Value", *(self._head(f"{bound} {_LETTERS[e]}", e) for e, bound in _EXTREMES)), rows)
