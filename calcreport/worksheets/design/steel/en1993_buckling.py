"""The working of lateral-torsional buckling to EN 1993-1-1, with what a checker needs to judge M_cr."""

from __future__ import annotations

import numpy as np

from calcreport.beam.arrangements import moments_at
from calcreport.codes.en1993 import buckling as clause
from calcreport.codes.en1993.member import Member
from calcreport.codes.steps import amount
from calcreport.design.checks import DesignCheck
from calcreport.design.effects import length_named, place_named
from calcreport.design.steel.en1993_buckling import Buckling
from calcreport.formulas.expr import Expr, number
from calcreport.sheet.text import Text, joined, plain_text, prose, text
from calcreport.units.dimension import LENGTH
from calcreport.units.unit import ONE
from calcreport.worksheets.design.steel.beams import SteelWorking
from calcreport.worksheets.design.working import arrangement_of, size_of
from calcreport.worksheets.working.values import work_moment, work_moments


def work_buckling(
    working: SteelWorking, check: DesignCheck, buckling: Buckling, member: Member
) -> tuple[Expr, Expr]:
    """Returns M_Ed and M_b,Rd."""
    writer, sheet, segment = working.writer, working.writer.sheet, buckling.segment
    writer.say(_model(working, check, buckling), style="lead")
    M_Ed = working.moment(check, "M_Ed", "Largest moment in the segment")
    start, end = buckling.yardstick
    words = f"Length {length_named(writer.beam, start, end)}"
    if (start, end) != check.extent or len(segment.forks) < 2:
        words += ". The segment has no closed form: this length between forks is only a yardstick"
    L = working.length("L", start, end, writer.units.length, words)
    M_cr_0, M_cr_T = clause.M_cr_0(sheet, member, L), None
    if (segment.top if M_Ed.si < 0 else segment.bottom) == "continuous":
        M_cr_T = clause.M_cr_T(sheet, member, L)
    eigenvalue = text("Lowest eigenvalue, with the loads ", _level(buckling))
    M_cr = working.critical_moment("M_cr", check.values["M_cr"], eigenvalue)
    C_1 = _write_ratios(working, check, buckling, M_cr, M_cr_0)
    if start <= check.x <= end and len(segment.forks) > 1 and buckling.is_prismatic:
        estimate = _write_estimate(working, check, M_Ed, start, end)
        if M_cr_T is not None:
            writer.calc("M_cr,est", estimate * M_cr_T, writer.units.moment, "That, times the closed form")
    k_c = clause.k_c(sheet, C_1, _table_6_6(working, check, buckling)) if buckling.has_k_c else None
    if not buckling.has_k_c and buckling.method == "rolled":
        writer.say(prose("`k_c` is defined only for one section between two forks, so `f` is taken as 1."))
    return size_of(M_Ed), clause.M_b_Rd(sheet, member, M_cr, k_c, buckling.method)


def _write_estimate(working: SteelWorking, check: DesignCheck, M_Ed: Expr, start: float, end: float) -> Expr:
    """C_1 as a checker would find it: from a table if the diagram is a textbook's, or else by a formula."""
    writer = working.writer
    share = np.linspace(0.01, 0.99, 21)
    moments = moments_at(writer.analysis, check.arrangement, start + share * (end - start)) / check.demand
    if np.allclose(moments, 4 * share * (1 - share)):
        return clause.C_1_tabulated(writer.sheet, "uniform")
    if np.allclose(moments, 1 - np.abs(1 - 2 * share)):
        return clause.C_1_tabulated(writer.sheet, "central")
    quarters = {f"M_{n}/4": start + (end - start) * n / 4 for n in (1, 2, 3)}
    found = work_moments(writer, arrangement_of(check), quarters)
    return clause.C_1_estimate(writer.sheet, M_Ed, list(found.values()))


def _level(buckling: Buckling) -> Text:
    if not buckling.load_height:
        return text("at the shear centre")
    depth = amount(buckling.group.section.sizes["h"], LENGTH, "SI")
    height = number(abs(buckling.load_height), depth.unit)
    return text(height, " above" if buckling.load_height > 0 else " below", " the shear centre")


def _model(working: SteelWorking, check: DesignCheck, buckling: Buckling) -> Text:
    """What holds the segment in the eigenvalue problem."""
    beam, segment = working.writer.beam, buckling.segment

    def named(places: tuple[float, ...]) -> str:
        return plain_text(joined((place_named(beam, x) for x in places), last=" and "))

    sentences = [f"The segment {check.where} is solved for its real moment diagram."]
    if forks := tuple(x for x in segment.forks if x not in segment.clamped):
        sentences.append(f"Both flanges are held at {named(forks)}, free to turn on plan and to warp.")
    if segment.clamped:
        sentences.append(f"It is fully fixed at {named(segment.clamped)}.")
    for flange, held in (("top", segment.top), ("bottom", segment.bottom)):
        if held:
            sentences.append(
                f"The {flange} flange is held {'all along' if held == 'continuous' else 'at ' + named(held)}."
            )
    if segment.hinges:
        sentences.append(f"No sideways moment and no warping pass the hinge at {named(segment.hinges)}.")
    if buckling.unrestrained:
        sentences.append("Its restraints to one flange are ignored: they are worth less than the factor f.")
    if not buckling.is_prismatic:
        sentences.append(
            f"Each span has its own section in the model; that of {buckling.member.name} governs."
        )
    return text(" ".join(sentences))


def _write_ratios(
    working: SteelWorking, check: DesignCheck, buckling: Buckling, M_cr: Expr, M_cr_0: Expr
) -> Expr:
    """M_cr over the closed form. Returns C_1, which is that ratio with the loads at the shear centre."""
    writer = working.writer
    if buckling.segment.is_plain and not buckling.load_height:
        return writer.calc("C_1", M_cr / M_cr_0, ONE, "Effect of the moment diagram")
    ratio = writer.calc(
        "r_cr", M_cr / M_cr_0, ONE, "Effect of the moment diagram, load height and restraints"
    )
    if "C_1" not in check.values:
        return ratio
    words = "The same, with the loads at the shear centre"
    M_cr_s = working.critical_moment("M_cr,s", check.values["C_1"] * M_cr_0.si, words)
    return writer.calc("C_1", M_cr_s / M_cr_0, ONE, "Effect of the moment diagram alone")


def _table_6_6(working: SteelWorking, check: DesignCheck, buckling: Buckling) -> Expr | None:
    """The least k_c that the recommended values allow for the segment's kind of load."""
    writer, segment = working.writer, buckling.segment
    if buckling.member.annex == "UK":
        return None
    (diagram,) = buckling.diagrams(check.arrangement[None])
    if diagram != "linear":
        words = f"The greatest value tabulated for a length under {diagram} load"
        return writer.sheet.input("k_c,tab", check.values["k_c_tab"], words, ref="Table 6.6")
    left = work_moment(
        writer, arrangement_of(check), segment.start, "right", "M_l", "At the segment's left end"
    )
    right = work_moment(
        writer, arrangement_of(check), segment.end, "left", "M_r", "At the segment's right end"
    )
    ratio = left / right if abs(left.si) <= abs(right.si) else right / left
    return clause.k_c_linear(writer.sheet, writer.calc("ψ", ratio, ONE, "Ratio of the end moments"))
