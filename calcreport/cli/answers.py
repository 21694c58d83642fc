"""What `solve` has to say of each beam. The rows of a long schedule are shared among the cores."""

from __future__ import annotations

import json
import signal
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from calcreport.cli.results import all_results
from calcreport.errors import CalculationError, DeliveryError, explained
from calcreport.pipeline.kinds import kind_of
from calcreport.pipeline.overview import Line, failed_line, solved_line
from calcreport.pipeline.solving import UNVERIFIED
from calcreport.pipeline.tasks import ReportTask, Settings
from calcreport.processes import cores

_ROWS_PER_WORKER = 25  # fewer are solved sooner than a process starts
_MOST_WORKERS = 16
_CHUNK = 4  # with more, one core stands idle at the end while another finishes its rows


@dataclass(frozen=True)
class Answer:
    status: int
    printed: Sequence[str]
    complaints: Sequence[str]
    line: Line | None = None  # for --table


def _refusal(
    error: Exception, subject: str, identity: Mapping[str, object], name: str, as_json: bool
) -> Answer:
    """`name` is the beam's; without one, the refusal gets no line in the table."""
    status, message = explained(error, subject)
    printed = [json.dumps({**identity, "error": message})] if as_json else []
    return Answer(status, printed, [message], failed_line(name, message) if name else None)


def answers_for(files: Sequence[Path], base: Path | None, as_json: bool, for_table: bool) -> Iterator[Answer]:
    """One for each beam, in the order of the files and their rows."""
    for path in files:
        try:
            tasks = kind_of(path).planned(path, None, [], Settings(base=base))
        except Exception as error:
            yield _refusal(error, str(path), {"file": str(path)}, "", as_json)
        else:
            yield from _answers(tasks, as_json, for_table)


def _answers(tasks: Sequence[ReportTask], as_json: bool, for_table: bool) -> Iterator[Answer]:
    answer = partial(_answer, as_json=as_json, for_table=for_table)
    count = min(cores(), len(tasks) // _ROWS_PER_WORKER, _MOST_WORKERS)
    if count < 2:
        yield from map(answer, tasks)
        return

    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    yield answer(tasks[0])  # forked workers then start with all that it has imported
    pool = ProcessPoolExecutor(count, initializer=_leave_signals_to_the_parent)
    try:
        yield from pool.map(answer, tasks[1:], chunksize=_CHUNK)
    except BrokenExecutor:
        raise DeliveryError(f"{tasks[0].path}: a worker was stopped, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_signals_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _answer(task: ReportTask, as_json: bool, for_table: bool) -> Answer:
    try:
        solved = task.solution()
        printed = [_json_line(solved.results | task.identity)] if as_json else list(all_results(solved))
        line = solved_line(task.name, solved) if for_table else None
    except Exception as error:
        return _refusal(error, task.subject, task.identity, task.name, as_json)
    complaints = [f"{task.subject}: warning: {warning}" for warning in solved.warnings]
    if not solved.verified:
        complaints.append(f"{task.subject}: {UNVERIFIED}")
    return Answer(solved.status, printed, complaints, line)


def _json_line(results: Mapping[str, object]) -> str:
    try:
        return json.dumps(results, allow_nan=False)
    except ValueError:
        raise CalculationError("a result is not a finite number; check the sizes and their units") from None
