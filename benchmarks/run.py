"""Measures calcreport against PyCBA in one run, and prints the table of docs/performance.md.

Exits with 1 if a target is missed. Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import compileall
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import designs
import schedules
from beams import EXAMPLE, lengthened
from timing import in_turn, process

from calcreport.render.browsers import find_browser
from calcreport.render.engines import EngineMissing

PEER = "the PyCBA script"
AGAINST_THE_SCRIPT = {
    "solve": ("`solve`, four spans, whole process", 0.25),
    "named": ("`solve`, three spans designed to EN 1993", 0.5),
    "selected": ('`solve`, three spans with `select = "W"`', 1.5),
    "rows": ("`solve`, a schedule of 200 beams", 2.0),
    **{code: (f"`solve`, a schedule of 200 beams designed to {code}", 2.0) for code in designs.SCHEDULES},
    "concrete": ("`solve`, three concrete spans with proposed bars", 1.0),
    "cpd": ("`solve`, `pad-footing.cpd`", 0.3),
    "cpd html": ("HTML of `force-method.cpd`", 3.0),
    "html": ("`build --format html`", 0.6),
    "full": ("`build`, all three outputs, by WeasyPrint", 1.8),
    "browser": ("`build`, all three outputs, by the browser", 1.3),
}


class Row(NamedTuple):
    job: str
    against: str
    ours: float
    theirs: float
    unit: str
    target: float

    @property
    def met(self) -> bool:
        return self.ours <= self.target * self.theirs

    def __str__(self) -> str:
        factor = 1e3 if self.unit == "ms" else 1
        ours, theirs = (
            f"{float(f'{value * factor:.3g}'):g} {self.unit}" for value in (self.ours, self.theirs)
        )
        ratio = f"{self.ours / self.theirs:.2f}× | {self.target}× | {'yes' if self.met else '**no**'}"
        return f"| {self.job} | {ours} | {self.against} | {theirs} | {ratio} |"


def worksheet_rows(worksheets: Path, folder: Path, peer: float) -> Iterator[Row]:
    """The HTML of each .cpd file below a folder, built once."""
    build = [sys.executable, "-m", "calcreport", "build", "--format", "html", "-o", folder]
    seconds = {path.stem: 0.0 for path in worksheets.rglob("*.cpd")}
    for path in sorted(worksheets.rglob("*.cpd")):
        seconds[path.stem] = max(seconds[path.stem], process([*build, path]).seconds)
    if "Continuous Beam" in seconds:
        yield Row("HTML of `Continuous Beam.cpd` (one run)", PEER, seconds["Continuous Beam"], peer, "s", 3.0)
    slowest = max(seconds, key=lambda name: seconds[name])
    yield Row(
        f"HTML of the slowest worksheet, `{slowest}.cpd` (one run)", PEER, seconds[slowest], peer, "s", 15
    )


def rows(folder: Path, rounds: int, worksheets: Path | None) -> Iterator[Row]:
    beams = {
        "long": lengthened(40),
        "named": designs.NAMED,
        "selected": designs.SELECTED,
        "concrete": designs.CONCRETE,
    }
    for name, text in beams.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    ours = [sys.executable, "-m", "calcreport"]
    commands = {
        "peer": [sys.executable, Path(__file__).with_name("peer_script.py"), folder / "peer.pdf"],
        "solve": [*ours, "solve", EXAMPLE],
        "named": [*ours, "solve", folder / "named.toml"],
        "selected": [*ours, "solve", folder / "selected.toml"],
        "rows": [*ours, *schedules.solve_arguments(folder, 200)],
        **{code: [*ours, *schedules.designed_arguments(folder, code)] for code in designs.SCHEDULES},
        "concrete": [*ours, "solve", folder / "concrete.toml"],
        "cpd": [*ours, "solve", EXAMPLE.with_name("pad-footing.cpd")],
        "cpd html": [*ours, "build", EXAMPLE.with_name("force-method.cpd"), "--format", "html", "-o", folder],
        "html": [*ours, "build", EXAMPLE, "--format", "html", "-o", folder],
        "full": [*ours, "build", EXAMPLE, "--engine", "weasyprint", "-o", folder],
        "long": [*ours, "build", folder / "long.toml", "--engine", "weasyprint"],
    }
    try:
        find_browser()
        commands["browser"] = [*ours, "build", EXAMPLE, "--engine", "browser", "-o", folder / "browser"]
    except EngineMissing as error:
        print(f"The browser engine and the preview were not measured: {error}.", file=sys.stderr)
    costs = in_turn({name: partial(process, command) for name, command in commands.items()}, rounds)
    for name, (job, target) in AGAINST_THE_SCRIPT.items():
        if name in costs:
            yield Row(job, PEER, costs[name].seconds, costs["peer"].seconds, "s", target)
    html, full, long = costs["html"], costs["full"], costs["long"]
    yield Row("`build` by WeasyPrint, memory", "the limit", full.megabytes, 300, "MB", 1.0)
    few, many = costs["rows"], process([*ours, *schedules.solve_arguments(folder, 2000)])
    yield Row("Schedule of 2,000 beams, time (one run)", "ours at 200", many.seconds, few.seconds, "s", 10)
    yield Row("Schedule of 2,000 beams, memory", "ours at 200", many.megabytes, few.megabytes, "MB", 10)
    if worksheets:
        yield from worksheet_rows(worksheets, folder, costs["peer"].seconds)

    # Only now, since a large parent would have counted in its children's memory.
    import kernel
    import preview
    from pypdf import PdfReader

    for count in (20, 200):
        a, b = (cost.seconds for cost in kernel.analysis(count, 5 * rounds).values())
        yield Row(f"Analysis with exact extremes, {count} spans", "PyCBA's `analyze()`", a, b, "ms", 0.5)
    a, b = (cost.seconds for cost in kernel.envelope(20, 2 * rounds).values())
    yield Row("Exact pattern envelope, 20 spans", "`LoadPattern.analyze()`", a, b, "ms", 0.5)
    if "browser" in costs:
        refresh = preview.refresh(folder, 2 * rounds)
        yield Row("Save to refreshed preview", "the cold HTML build", refresh.seconds, html.seconds, "s", 0.4)
        typing = preview.typing(folder, 2 * rounds)
        yield Row(
            "Change in the editor to its diagrams",
            "the cold HTML build",
            typing.seconds,
            html.seconds,
            "s",
            0.4,
        )
    sheets = [len(PdfReader(folder / f"{name}.pdf").pages) for name in ("long", EXAMPLE.stem)]
    yield Row("Full build, 40 spans, time", "ours at 4 spans", long.seconds, full.seconds, "s", 10)
    yield Row("Full build, 40 spans, memory", "ours at 4 spans", long.megabytes, full.megabytes, "MB", 10)
    yield Row("Full build, 40 spans, length", "ours at 4 spans", *sheets, "sheets", 10)


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("PyCBA", "WeasyPrint", "numpy"))
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}, {libraries}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each whole process (default 5)")
    parser.add_argument("--worksheets", type=Path, help="a folder of .cpd files, whose HTML is timed too")
    arguments = parser.parse_args()
    rounds = arguments.rounds
    # pip has compiled the peer; a checkout that may not write bytecode would be compiled on every run.
    compileall.compile_dir(Path(find_spec("calcreport").origin).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        measured = list(rows(Path(folder), rounds, arguments.worksheets))
    print(
        "| Job | calcreport | Against | Which takes | Ratio | Target | Met |",
        "|---" * 7 + "|",
        *measured,
        sep="\n",
    )
    print(f"\nMedians of at least {rounds} runs. {machine()}.")
    return 0 if all(row.met for row in measured) else 1


if __name__ == "__main__":
    sys.exit(main())
