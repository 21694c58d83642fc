"""The largest moments inside the spans, from the free moment and the line between the end moments."""

from __future__ import annotations

import numpy as np

from calcreport.beam.piecewise import Piecewise
from calcreport.sheet.text import prose
from calcreport.worksheets.states import Loading, summed_spans
from calcreport.worksheets.writer import Columns, Writer


def write_span_moments(w: Writer, case: Loading) -> None:
    members, outcome, units = w.analysis.members, w.analysis.cases[case.case], w.units
    joints = members.joints
    peaks = [peak for sense in (1, -1) for peak in outcome.peaks("moment", sense) if peak.x not in joints]
    if not (peaks := sorted((peak for peak in peaks if peak.value), key=lambda peak: peak.x)):
        return
    free = Piecewise(members.grid, summed_spans(w.analysis.spans, case.weights).moment)
    final = w.analysis.response.fields["moment"].combined(case.weights[None])
    closing = Piecewise(members.grid, final.c - free.c)
    x = np.array([peak.x for peak in peaks])
    after = np.searchsorted(joints, x)
    start, end, zero = joints[after - 1], joints[after], outcome.zero("moment")

    table = Columns()
    l, a = table.given("l", end - start, units.length), table.given("a", x - start, units.length)
    M_0 = table.given("M_free", [free.at(peak.x, peak.side)[0, 0] for peak in peaks], units.moment, zero)
    M_l = table.given("M_l", closing.at(start)[0], units.moment, zero)
    M_r = table.given("M_r", closing.at(end, "left")[0], units.moment, zero)
    M = table.worked("M", M_0 + M_l + (M_r - M_l) * a / l, units.moment)
    words = prose(
        "Peak moments between the nodes{}. The peak is at `a` from the left end; `M_free` is the "
        "moment there in a simple span of length `l`, and `M_l` and `M_r` are the end moments.",
        case.suffix,
    )
    labels = [(w.point(left), " – ", w.point(right)) for left, right in zip(start.tolist(), end.tolist())]
    step = w.worked(words, "Between", labels, table, ["solution", "loads"])
    w.agree("the span moments", step.values[M], [peak.value for peak in peaks], outcome.scales["moment"])
