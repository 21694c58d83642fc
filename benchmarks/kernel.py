"""The analysis alone, in process, against PyCBA's. Both start from a model that is already built."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pycba
from beams import spans
from timing import Cost, call, in_turn

from calcreport.beam.analysis import analyse
from calcreport.inputs.beamfile import from_data

EI = 30e6 * 0.25 * 0.5**3 / 12  # kN·m²


def _job(count: int, loads: dict[str, float], **tables):
    data = {
        "beam": {"spans": [f"{span} m" for span in spans(count)]},
        "material": {"E": "30 GPa"},
        "section": {"shape": "rectangle", "b": "250 mm", "h": "500 mm"},
        "loads": [{"type": "uniform", "q": f"{q} kN/m", "case": case} for case, q in loads.items()],
    }
    job = from_data(data | tables).job
    return lambda: replace(job, beam=replace(job.beam))  # a copy has nothing cached


def _loads(count: int, q: float) -> list[list[float]]:
    return [[span, 1, q] for span in range(1, count + 1)]


def _peer(count: int) -> pycba.BeamAnalysis:
    return pycba.BeamAnalysis(spans(count), EI, [-1, 0] * (count + 1), _loads(count, 10.0))


def analysis(count: int, rounds: int) -> dict[str, Cost]:
    job, peer = _job(count, {"G": 10.0}), _peer(count)
    costs = in_turn(
        {"ours": lambda: call(lambda: analyse(job())), "peer": lambda: call(peer.analyze)}, rounds
    )
    ours = [peak.value / 1e3 for peak in analyse(job()).cases["G"].peaks("reaction", 1)]
    np.testing.assert_allclose(ours, peer.beam_results.R, rtol=1e-7, err_msg="the two solved different beams")
    return costs


def envelope(count: int, rounds: int) -> dict[str, Cost]:
    job = _job(
        count,
        {"G": 10.0, "Q": 5.0},
        cases={"Q": {"pattern": True}},
        combinations={"ULS": {"factors": {"G": [1.0, 1.35], "Q": 1.5}}},
    )

    def peer() -> Cost:
        pattern = pycba.LoadPattern(_peer(count))
        pattern.set_dead_loads(_loads(count, 10.0), 1.35, 1.0)
        pattern.set_live_loads(_loads(count, 5.0), 1.5, 0.0)
        return call(pattern.analyze)

    return in_turn({"ours": lambda: call(lambda: analyse(job())), "peer": peer}, rounds)
