"""The design value of one effect: where it is largest, and under which arrangement."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.beam.analysis import Analysis
from calcreport.beam.model import Beam, Effect, Side
from calcreport.beam.outcome import Outcome, Peak
from calcreport.beam.piecewise import Array
from calcreport.formulas.digits import figures
from calcreport.units.unit import Typed


@dataclass(frozen=True, eq=False)
class Largest:
    outcome: Outcome
    peak: Peak

    @property
    def arrangement(self) -> Array:
        """The factor on each part of the loads."""
        peak = self.peak
        effects = self.outcome.response.at(peak.effect, peak.x, peak.side)[:, 0]
        return self.outcome.arrangement(effects, peak.sense)


@dataclass
class Envelope:
    """Of several combinations."""

    outcomes: Sequence[Outcome]

    def largest(self, effect: Effect, span: int, *senses: int) -> Largest | None:
        """Of values that differ only by round-off, the first. None where the effect never has that sense."""
        found = [
            Largest(outcome, outcome.peaks(effect, sense)[span])
            for sense in senses
            for outcome in self.outcomes
        ]
        greatest = max(each.peak.size for each in found)
        if greatest <= 0:
            return None
        return next(each for each in found if each.peak.size >= greatest * (1 - 1e-13))


def side_of(analysis: Analysis, factors: Array, x: float, size: float, start: float) -> Side:
    """The side of x, in a length that begins at `start`, where the moment has this size."""
    left = float(factors @ analysis.response.at("moment", x, "left")[:, 0])
    return "left" if x > start and abs(abs(left) - size) <= 1e-9 * size else "right"


def supports_of(beam: Beam) -> list[float]:
    """The positions of the vertical supports."""
    return [x for x, support in zip(beam.nodes, beam.supports) if support.holds_deflection]


def place_named(beam: Beam, x: float) -> str:
    """A node's name, or the position in the unit of the first span."""
    node = beam.node_at(x)
    if node is not None:
        return beam.names[node]
    first = beam.lengths[0]
    factor, unit = (first.unit.factor, str(first.unit)) if isinstance(first, Typed) else (1.0, "m")
    return f"{float(figures(x / factor, 6)):g} {unit}"


def length_named(beam: Beam, start: float, end: float) -> str:
    """Such as "A–B", or "A to 2.5 m"."""
    between = "–" if start in beam.nodes and end in beam.nodes else " to "
    return f"{place_named(beam, start)}{between}{place_named(beam, end)}"


def spans_between(beam: Beam, start: float, end: float) -> list[int]:
    """The spans that a length lies in. A single place at a node lies in both."""
    spans = range(len(beam.lengths))
    if start == end:
        return [span for span in spans if beam.nodes[span] <= start <= beam.nodes[span + 1]]
    return [span for span in spans if beam.nodes[span] < end and beam.nodes[span + 1] > start]
