"""The chapters that say how the results were verified, and how the report itself can be."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping

import numpy as np

from calcreport.beam.verification import TOLERANCE, Residual, resultant
from calcreport.sheet.entries import Column
from calcreport.sheet.expr import variable
from calcreport.sheet.text import Numeral, Styled, Text, joined, prose, text, verdict
from calcreport.worksheets.writer import Scale, Writer

_TESTS = {"equilibrium": "Equilibrium", "compatibility": "Compatibility", "stiffness": "Direct stiffness"}


def write_verification(w: Writer) -> None:
    w.sheet.heading("Verification")
    _totals(w)
    named = len(w.job.cases) > 1 or bool(w.job.combinations)
    rows = []
    for residual in sorted(w.solution.verification.residuals, key=lambda r: list(_TESTS).index(r.test)):
        unit = w.units.of(residual.effect)
        sizes = [abs(residual.value) / unit.factor, residual.tolerance / unit.factor]
        cells = [
            text(Numeral(f"{size:.1e}" if size else "0")) if np.isfinite(size) else text("no value")
            for size in sizes
        ]
        rows.append(
            [
                _TESTS[residual.test],
                _subject(residual),
                *[residual.loading] * named,
                *cells,
                unit,
                verdict(residual.passed),
            ]
        )
    words = text(
        "What is left over in each test, against a tolerance of ",
        Numeral(f"{TOLERANCE:.0e}"),
        " of the largest value of its kind. The direct stiffness solution shares only the model with the "
        "working above.",
        " Each line gives the loading that comes closest to its tolerance." * named,
    )
    columns = ["Test", "Quantity", *["Loading"] * named, "Residual", "Tolerance", "Unit", "Result"]
    w.links["verification"] = w.table(words, columns, rows, ["solution", "reactions"]).link


def _subject(residual: Residual) -> Text:
    if residual.test == "compatibility":
        return text("gap at ", variable(residual.subject))
    if residual.test == "equilibrium":
        return prose("Σ`V`" if residual.effect == "reaction" else "Σ`M` about A")
    return text(residual.subject)


def _totals(w: Writer) -> None:
    beam, found = w.beam, []
    for name, case in w.analysis.cases.items():
        R, C = (case.bounds(effect, beam.nodes)[0] for effect in ("reaction", "reaction_couple"))
        force, moment = np.array([resultant(action) for action in w.job.actions[name]]).sum(axis=0)
        zero = 100 * case.zero("reaction") * np.array([1, 1, beam.length, beam.length])
        sums = np.array([force, R.sum(), moment, R @ beam.nodes + C.sum()])
        found.append(np.where(abs(sums) > zero, sums, 0.0))
    totals = np.array(found)
    scales = [Scale.of(totals[:, :2], w.units.force, w.digits)] * 2 + [
        Scale.of(totals[:, 2:], w.units.moment, w.digits)
    ] * 2
    heads = ("Loads", "Reactions", "Loads about A", "Reactions about A")
    named = len(w.job.cases) > 1
    rows = [
        [name][:named] + [s.cell(v) for s, v in zip(scales, row)]
        for name, row in zip(w.analysis.cases, totals)
    ]
    columns = ["Case"][:named] + [Column(text(words), scale.unit) for words, scale in zip(heads, scales)]
    w.table("Sums of the vertical forces and of their moments", columns, rows, ["loads", "reactions"])


def write_record(w: Writer, versions: Mapping[str, str]) -> None:
    w.sheet.heading("Record")
    digest = hashlib.sha256(w.file.source.data).hexdigest()
    w.say("Input SHA-256: ", Styled(digest, "code"), style="lead")
    if versions:
        w.say(
            "Made with ", joined(f"{name} {version}" for name, version in versions.items()), ".", style="lead"
        )
    w.say(
        "This document carries its input. The command ",
        Styled("calcreport verify", "strong"),
        ", given this file, recomputes the results and compares them with those printed; with ",
        Styled("--extract", "strong"),
        " it gives the input back. That shows that the document agrees with its input. It is not a "
        "signature.",
    )
