"""What the engineer should know of a job that could be solved all the same."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calcreport.beam.analysis import Analysis, analyse
from calcreport.beam.checks import Checker, CheckResult
from calcreport.beam.job import Combination, Job
from calcreport.beam.model import Bay

LARGE_DEFLECTION = 50  # beyond L/50 the small-deflection theory is in doubt
MOST_TRIED = 500_000  # parts × segments of the second analysis that tries factors span by span


def warnings_of(analysis: Analysis, checks: Sequence[CheckResult]) -> tuple[str, ...]:
    return (
        *_unused_cases(analysis.job),
        *_large_deflections(analysis),
        *_unchecked_moments(analysis),
        *_passes_by_one_factor(analysis, checks),
    )


def _unused_cases(job: Job) -> Iterator[str]:
    used = {
        case
        for combination in job.combinations
        for case, factors in combination.factors.items()
        if any(factors)
    }
    checked = {name for check in job.checks for name in check.combinations}
    for case in job.cases:
        if job.combinations and case.name not in used:
            yield f'Case "{case.name}" is used by no combination, so its loads are in none of the envelopes.'
        elif case.pattern and not job.combinations and case.name not in checked:
            yield f'Case "{case.name}" is patterned, but patterns apply only in a combination or a check.'


class _Movement(NamedTuple):
    loading: str
    bay: Bay
    ratio: float  # the deflection over the bay's length
    severity: float  # the same, allowing for the kind of bay


def _movements(analysis: Analysis) -> Iterator[_Movement]:
    beam = analysis.job.beam
    longest = max(map(beam.bay_length, beam.bays))
    for outcome in (*analysis.cases.values(), *analysis.combinations.values()):
        highest, lowest = outcome.raw("deflection").value
        for bay in beam.bays:
            top, bottom = highest[bay.start : bay.end].max(), lowest[bay.start : bay.end].min()
            length, movement = beam.bay_length(bay), max(top, -bottom)
            reach = max(length, longest / 10)  # a very short bay moves with its neighbours
            if bay.root is not None:
                reach *= 2  # an overhang is half of an equivalent span
            severity = max(min(top - bottom, movement) / reach, movement / longest / 2)
            yield _Movement(outcome.name, bay, movement / length, severity)


def _large_deflections(analysis: Analysis) -> Iterator[str]:
    movements, names = list(_movements(analysis)), analysis.job.beam.names
    # Round-off must not choose between equal bays.
    level = max(movement.severity for movement in movements) * (1 - 1e-9)
    loading, bay, ratio, severity = next(movement for movement in movements if movement.severity >= level)
    if severity > 1 / LARGE_DEFLECTION:
        size = f"L/{1 / ratio:.0f}" if ratio < 0.5 else f"{ratio:.3g} times the length"
        yield (
            f'The deflection between {names[bay.start]} and {names[bay.end]} under "{loading}" '
            f"is {size}, too large for linear theory. "
            "Check the units of E, the section, the springs and the loads."
        )


def _unchecked_moments(analysis: Analysis) -> Iterator[str]:
    checks = [check for check in analysis.job.checks if check.kind == "moment"]
    for side, sense in (("sagging", 1), ("hogging", -1)):
        covered = {span for check in checks if side in check.limits for span in check.spans}
        spans = {
            peak.index + 1
            for check in checks
            for name in check.combinations
            for peak in analysis.named(name).peaks("moment", sense)
            if peak.value * sense > 0 and peak.index in check.spans and peak.index not in covered
        }
        if spans:
            listed = ", ".join(map(str, sorted(spans)))
            yield (
                f"The {side} moment in span {listed} is not checked: "
                f"no moment check gives a {side} resistance."
            )


def _passes_by_one_factor(analysis: Analysis, checks: Sequence[CheckResult]) -> Iterator[str]:
    """The checks that would fail if the file's pairs of factors were chosen span by span.

    A generated combination is left alone: its code says where one factor serves.
    """
    job = analysis.job
    as_equilibrium = {
        combination.name: replace(combination, limit_state="equilibrium")
        for combination in job.combinations
        if not combination.generated and combination.limit_state != "equilibrium"
    }
    passed = [result.check for result in checks if result.passed]
    tried = [
        combination
        for name, combination in as_equilibrium.items()
        if any(name in check.combinations for check in passed) and any(map(combination.splits, job.cases))
    ]
    if not tried:
        return
    trial = replace(job, combinations=tuple(tried), checks=())
    if not any(part.extra for part in trial.parts) or len(trial.parts) * len(analysis.members.h) > MOST_TRIED:
        return
    checker = Checker(analyse(trial, lazily=True))
    for check in passed:
        names = tuple(combination.name for combination in tried if combination.name in check.combinations)
        if names and not (result := checker.run(replace(check, combinations=names))).passed:
            yield _one_factor_warning(result, as_equilibrium[result.outcome.name])


def _one_factor_warning(failed: CheckResult, combination: Combination) -> str:
    job, peak = failed.outcome.job, failed.peak
    cases = " and ".join(f'"{case}"' for case in job.split_cases(combination))
    place = f"at {job.beam.names[peak.index]}" if peak.effect == "reaction" else f"in span {peak.index + 1}"
    return (
        f'The check "{failed.check.name}" passes only because "{combination.name}" gives {cases} one factor '
        f"on all spans. With the factors chosen span by span, as at the limit state of equilibrium, "
        f"it fails {place}."
    )
