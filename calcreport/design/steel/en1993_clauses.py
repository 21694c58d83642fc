"""The clauses of EN 1993 set up for one section, with what depends on the beam left unknown.

Setting a clause up takes far longer than running it, and the beams of a job share a few sections. So each is
kept for the next beam, and must not be added to.
"""

from __future__ import annotations

from functools import cache, lru_cache

from calcreport.codes.en1993 import F_Rd, M_c_Rd, M_V_Rd, V_pl_Rd, buckling
from calcreport.codes.en1993.member import Member, Steel, write_member
from calcreport.codes.en1993.web import F_M_Rd
from calcreport.codes.steel.shape import Shape
from calcreport.codes.steps import KEPT, Scratch, amount
from calcreport.design.checks import Resistance
from calcreport.units.dimension import LENGTH


@lru_cache(KEPT)
def member_of(shape: Shape, steel: Steel) -> Member:
    return write_member(Scratch(), shape, steel)


@lru_cache(KEPT)
def bending(member: Member) -> Resistance:
    scratch = Scratch()
    M = M_c_Rd(scratch, member)
    of_section = {"class": member.section_class, "f_y": float(member.f_y.si), "W_y": float(member.W_y.si)}
    return Resistance(float(M.si), "EN 1993-1-1, 6.2.5", of_section | scratch.numbers())


@lru_cache(KEPT)
def shear(member: Member) -> Resistance:
    scratch = Scratch()
    V = V_pl_Rd(scratch, member)
    return Resistance(float(V.si), "EN 1993-1-1, 6.2.6", scratch.numbers())


@lru_cache(KEPT)
def bending_with_shear(member: Member) -> Scratch:
    """Of V_Ed."""
    scratch = Scratch()
    M_V_Rd(scratch, member, scratch.unknown("V_Ed", "N"), V_pl_Rd(scratch, member), M_c_Rd(scratch, member))
    return scratch


@lru_cache(KEPT)
def closed_form(member: Member) -> Scratch:
    """Of the length L."""
    scratch = Scratch()
    buckling.M_cr_0(scratch, member, scratch.unknown("L", "m"))
    return scratch


@lru_cache(KEPT)
def buckling_resistance(member: Member, method: buckling.Method, has_k_c: bool) -> Scratch:
    """Of M_cr; with k_c, also of C_1 and, outside the UK, of k_c_tab."""
    scratch, k_c = Scratch(), None
    if has_k_c:
        tabulated = None if member.annex == "UK" else scratch.unknown("k_c_tab")
        k_c = buckling.k_c(scratch, scratch.unknown("C_1"), tabulated)
    buckling.M_b_Rd(scratch, member, scratch.unknown("M_cr", "N*m"), k_c, method)
    return scratch


@cache
def linear_diagram() -> Scratch:
    """Of psi."""
    scratch = Scratch()
    buckling.k_c_linear(scratch, scratch.unknown("psi"))
    return scratch


@lru_cache(KEPT)
def web(member: Member, s_s: float, c: float | None, through: bool) -> Scratch:
    """Of M_Ed."""
    scratch, to_end = Scratch(), None if c is None else amount(c, LENGTH, "SI")
    alone = F_Rd(scratch, member, amount(s_s, LENGTH, "SI"), to_end, through)
    F_M_Rd(scratch, member, alone, scratch.unknown("M_Ed", "N*m"))
    return scratch
