"""Solves a job by the method it names: every case and every combination."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.beam.envelope import plain_extremes
from calcreport.beam.job import Combination, Job
from calcreport.beam.members import Members, SimpleSpans, simple_spans
from calcreport.beam.methods.catalogue import METHODS, Working
from calcreport.beam.outcome import EFFECTS, Outcome, Sweeps
from calcreport.beam.response import Response
from calcreport.errors import DeliveryError, Refusal

MOST_PIECES = 10_000_000  # parts × segments; each takes about 250 bytes


@dataclass(frozen=True)
class Analysis:
    job: Job
    members: Members
    spans: SimpleSpans
    working: Working
    response: Response  # a column per part of the loads
    sweeps: Sweeps
    cases: dict[str, Outcome]  # every load of the case present
    combinations: dict[str, Outcome]
    patterned: dict[str, Outcome]  # the patterned cases that checks name, each part present or absent

    def named(self, name: str) -> Outcome:
        """What a check means by `name`."""
        return self.combinations.get(name) or self.patterned.get(name) or self.cases[name]


def analyse(job: Job, *, lazily: bool = False) -> Analysis:
    """Every case and combination, without checks or verification.

    `lazily` leaves each one's extremes until they are asked for, which suits a search through many sections.
    """
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _analyse(job, lazily)
    except (ArithmeticError, np.linalg.LinAlgError):
        raise DeliveryError(
            "the analysis has no finite result; check the sizes, stiffnesses and loads, and their units"
        ) from None


def _analyse(job: Job, lazily: bool) -> Analysis:
    columns = [part.actions for part in job.parts]
    members = Members(job.beam, columns)
    if len(columns) * len(members.h) > MOST_PIECES:
        raise Refusal(
            ("cases",),
            f"{len(columns):,} choices of pattern on {len(members.h):,} lengths between load points are more "
            f"than the limit of {MOST_PIECES:,} for their product; pattern fewer cases, or split the job",
        )
    spans = simple_spans(members, columns)
    working, response = METHODS[job.method](job, members, spans)
    if not all(np.isfinite(values).all() for values in response.supports.values()):
        raise FloatingPointError

    sweeps = Sweeps(response, job.groups)
    cases = _case_outcomes(job, sweeps, lazily)
    combinations = _envelopes(job, sweeps, job.combinations, lazily)
    checked = {name for check in job.checks for name in check.combinations}
    on_or_off = [
        Combination(case.name, {case.name: (0.0, 1.0)})
        for case in job.cases
        if case.pattern and case.name in checked
    ]
    patterned = _envelopes(job, sweeps, on_or_off, lazily)
    return Analysis(job, members, spans, working, response, sweeps, cases, combinations, patterned)


def _case_outcomes(job: Job, sweeps: Sweeps, lazily: bool) -> dict[str, Outcome]:
    response, weights = sweeps.response, job.case_weights
    if lazily:
        return {
            case.name: Outcome(case.name, job, response, sweeps, row, row)
            for case, row in zip(job.cases, weights)
        }
    diagrams = [response.fields[effect].combined(weights) for effect in EFFECTS]
    return {
        case.name: Outcome(case.name, job, response, sweeps, row, row, dict(zip(EFFECTS, extremes)))
        for case, row, extremes in zip(job.cases, weights, plain_extremes(diagrams, response.nodes))
    }


def _envelopes(
    job: Job, sweeps: Sweeps, combinations: Sequence[Combination], lazily: bool
) -> dict[str, Outcome]:
    if not combinations:
        return {}
    lows, highs = np.array([job.part_factors(combination) for combination in combinations]).swapaxes(0, 1)
    extremes = [None] * len(combinations) if lazily else sweeps.extremes(lows, highs)
    return {
        combination.name: Outcome(combination.name, job, sweeps.response, sweeps, low, high, known)
        for combination, low, high, known in zip(combinations, lows, highs, extremes)
    }
