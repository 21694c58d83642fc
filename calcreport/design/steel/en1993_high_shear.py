"""Bending with shear to EN 1993-1-1, 6.2.8: the worst place in a span, with M and V from one arrangement."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calcreport.beam.arrangements import worst_arrangement
from calcreport.beam.model import Side
from calcreport.beam.piecewise import Array
from calcreport.codes.en1993.member import Member
from calcreport.codes.steps import Scratch
from calcreport.design.braced import SHEAR
from calcreport.design.checks import DesignCheck
from calcreport.design.steel.beams import SteelRules
from calcreport.design.steel.en1993_clauses import bending_with_shear

BENDING_SHEAR = "Bending with shear"

_SAMPLES = 65  # between two load points
_ZOOMS = 3


@dataclass
class HighShear:
    rules: SteelRules
    member: Member
    span: int

    @property
    def _clause(self) -> Scratch:
        return bending_with_shear(self.member)

    def _effects(self, start: float, end: float) -> tuple[Array, Array]:
        """Each part's moment and shear, `[part, place]`, at even steps; at the ends, on the inner side."""
        x, response = np.linspace(start, end, _SAMPLES), self.rules.analysis.response
        moment = np.hstack([response.at("moment", x[:-1]), response.at("moment", end, "left")])
        shear = np.hstack([response.at("shear", x[:-1]), response.at("shear", end, "left")])
        return moment, shear

    def _utilisations(self, factors: Array, moment: Array, shear: Array) -> Array:
        return np.asarray(np.abs(factors @ moment) / self._clause.run(V_Ed=factors @ shear)["M_y_V_Rd"])

    def check(self) -> DesignCheck | None:
        """None where the shear stays below half its resistance, or fails by itself."""
        rules = self.rules
        shear = rules.of_span(SHEAR, self.span, 1, -1)
        if not shear or shear.utilisation <= 0.5 or not shear.passed:
            return None
        plain = rules.of_span(BENDING_SHEAR, self.span, 1, -1)
        if not plain:
            return None
        start, end = plain.extent
        grid = rules.analysis.members.grid
        pieces = list(pairwise(grid[(grid >= start) & (grid <= end)].tolist()))
        moments, shears = map(np.hstack, zip(*(self._effects(*piece) for piece in pieces)))
        worst = worst_arrangement(
            rules.analysis,
            rules.ultimate,
            start,
            end,
            lambda factors: self._utilisations(factors, moments, shears).max(axis=1),
        )
        places = [self._worst_place(worst.factors, *piece) for piece in pieces]
        greatest = max(utilisation for utilisation, _, _ in places)
        found = plain
        # Otherwise the largest moment, with little shear, is worst.
        if greatest > plain.utilisation * (1 + 1e-9):
            _, x, at_end = next(place for place in places if place[0] >= greatest * (1 - 1e-12))
            side: Side = "left" if at_end else "right"
            found = replace(plain, combination=worst.outcome.name, arrangement=worst.factors, x=x, side=side)
        return self._at(found)

    def _worst_place(self, factors: Array, start: float, end: float) -> tuple[float, float, bool]:
        """The greatest utilisation between two load points, its x, and whether that is the right end."""
        low, high = start, end
        for _ in range(_ZOOMS):
            x = np.linspace(low, high, _SAMPLES)
            utilisations = self._utilisations(factors, *self._effects(low, high))
            best = int(utilisations.argmax())
            low, high = x[max(best - 1, 0)], x[min(best + 1, _SAMPLES - 1)]
        return float(utilisations[best]), float(x[best]), x[best] == end

    def _at(self, found: DesignCheck) -> DesignCheck:
        response = self.rules.analysis.response
        M = found.arrangement @ response.at("moment", found.x, found.side)[:, 0]
        V = found.arrangement @ response.at("shear", found.x, found.side)[:, 0]
        values = self._clause.numbers(V_Ed=float(V))
        return replace(
            found,
            kind="bending_shear",
            demand=abs(float(M)),
            limit=values["M_y_V_Rd"],
            ref="EN 1993-1-1, 6.2.8",
            values=values,
        )
