"""The examples of docs/jobs.md, and the commands on schedules and on files that name others."""

import csv
import json
import re
from contextlib import closing
from pathlib import Path

import pytest
from beam_texts import BASE, changed, saved
from openpyxl import load_workbook

from calcreport.pipeline.watching import builds

PAGE = (Path(__file__).parents[2] / "docs" / "jobs.md").read_text(encoding="utf-8")
SIMPLE = changed('"4 m", "6 m"', '"6 m"') + '[[checks]]\ntype = "shear"\nresistance = "50 kN"\n'
GIRDER = BASE + '[[loads]]\ntype = "reaction"\nbeam = "b1.toml"\nsupport = "A"\nat = "2 m"\n'
NAMES = ["=1+1", "../up", "@x;=y"]


@pytest.fixture
def job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, typical=SIMPLE)
    Path("floor.csv").write_text(f"name,loads.1.q (kN/m)\n{NAMES[0]},10\n{NAMES[1]},20\n{NAMES[2]},x\n")
    return tmp_path


def test_the_pages_examples(job, run):
    for text, name in re.findall(r"```toml\n(# (\S+)\n.*?)```", PAGE, re.DOTALL):
        Path(name).write_text(text, encoding="utf-8")
    Path("floor.csv").write_text(re.search("```csv\n(.*?)```", PAGE, re.DOTALL)[1])
    done = run("solve", "g1.toml", "floor.csv", "--base", "b1.toml", "--json")
    assert (done.status, done.err) == (0, "")
    assert [json.loads(line).get("name") for line in done.out.splitlines()] == [None, "B2", "B3"]


def test_a_bad_row_does_not_stop_the_others(job, run):
    done = run("solve", "floor.csv", "--base", "typical.toml", "--json")
    results = [json.loads(line) for line in done.out.splitlines()]
    assert [(entry["name"], entry["row"]) for entry in results] == list(zip(NAMES, (2, 3, 4)))
    assert [entry["checks"][0]["utilisation"] for entry in results[:2]] == pytest.approx([0.6, 1.2])
    assert done.status == 2 and "cell B4" in results[2]["error"] and "cell B4" in done.err


def test_the_table_as_a_workbook_keeps_text_as_text(job, run):
    run("solve", "floor.csv", "--base", "typical.toml", "--table", "out.xlsx")
    sheet = load_workbook("out.xlsx").active
    heads, *rows = sheet.values
    table = [dict(zip(heads, row)) for row in rows]
    assert [(row["Name"], row["Result"]) for row in table] == list(zip(NAMES, ("PASS", "FAIL", "ERROR")))
    assert (table[1]["Utilisation: Shear"], table[1]["Reaction B (kN)"]) == pytest.approx((1.2, 60))
    assert table[0]["Section"] == "rectangle b = 250 mm h = 500 mm"
    assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)


def test_the_table_gives_the_couple_at_a_support_that_holds_rotation(job, run):
    cantilever = changed('["6 m"]', '["3 m"]\nsupports = ["fixed", "free"]', SIMPLE)
    in_a_case = changed('"10 kN/m"', '"10 kN/m"\ncase = "G"', cantilever)
    saved(job, c1=in_a_case + "[combinations.ULS]\nfactors = { G = 1.5 }\n")
    run("solve", "c1.toml", "--table", "out.xlsx")
    row = dict(zip(*load_workbook("out.xlsx").active.values))
    couples = {head: value for head, value in row.items() if "couple" in head}
    assert couples == pytest.approx(  # q·L²/2
        {
            "Reaction couple A G (kN·m)": 45,
            "Reaction couple A, combined max (kN·m)": 67.5,
            "Reaction couple A, combined min (kN·m)": 67.5,
        }
    )


@pytest.mark.parametrize(("q", "shown"), [(19, "0.95"), (20, "1.00"), (20.08, "1.004"), (20.002, "1.0001")])
def test_the_workbook_does_not_show_a_failure_as_one(job, run, q, shown):
    saved(job, b1=changed("50 kN", "60 kN", changed("10 kN/m", f"{q} kN/m", SIMPLE)))
    run("solve", "b1.toml", "--table", "out.xlsx")
    heads, cells = load_workbook("out.xlsx").active.iter_rows()
    utilisations = [cell for head, cell in zip(heads, cells) if head.value.startswith("Utilisation")]
    assert [f"{cell.value:.{len(cell.number_format) - 2}f}" for cell in utilisations] == [shown, shown]


def test_building_writes_each_rows_report_inside_the_folder(job, run):
    flags = ["--base", "typical.toml", "--table", "out.csv", "--format", "json", "-o", "out", "-j", "1"]
    assert run("build", "floor.csv", *flags).status == 2
    assert sorted(path.name for path in Path("out").iterdir()) == ["=1+1.record.json", "_._up.record.json"]
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["Name"] for row in csv.DictReader(file)] == ["'=1+1", "../up", "'@x;'=y"]


def test_a_package_of_rows_verifies_alone_and_shows_a_change_of_the_base(job, run):
    Path("floor.csv").write_text("name,loads.1.q (kN/m)\nB1,10\nB2,12\n")
    flags = ["--base", "typical.toml", "--format", "json", "-j", "1", "--package"]
    assert run("build", "floor.csv", *flags, "a.html").status == 0
    saved(job, typical=changed("6 m", "7 m", SIMPLE))
    assert run("build", "floor.csv", *flags, "b.html").status == 0
    for name in ("typical.toml", "floor.csv"):
        Path(name).unlink()
    assert run("verify", "a.html", "--strict").status == 0
    assert re.search(
        r"B2\.toml: Inputs.*beam\.spans\.1 +6 m +7 m", run("diff", "a.html", "b.html").out, re.DOTALL
    )


def test_a_linked_report_verifies_alone_and_diff_follows_the_link(job, run):
    saved(job, g1=GIRDER, b1='extends = "typical.toml"')
    assert run("build", "g1.toml", "--format", "html").status == 0
    saved(job, typical=changed("10 kN/m", "11 kN/m", SIMPLE))
    assert re.search(r"b1\.toml: loads\.1\.q +10 kN/m +11 kN/m", run("diff", "g1.html", "g1.toml").out)
    for path in job.glob("*.toml"):
        path.unlink()
    assert run("verify", "g1.html", "--strict", "--extract", "again").status == 0
    assert run("diff", "g1.html", "again/g1.toml").status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["floor.csv", "--table", "floor.csv"], "would be overwritten"),
        (["floor.csv", "--table", "out.txt"], "a .xlsx or a .csv"),
        (["typical.toml", "--base", "typical.toml"], "is for a schedule"),
        (["floor.csv", "--base", "missing.toml"], "no such file"),
        (["floor.csv"], "--base"),
    ],
)
def test_flags_that_do_not_suit(job, run, arguments, words):
    done = run("solve", *arguments)
    assert done.status == 2 and words in done.err


def test_watch_follows_a_linked_file(job):
    with closing(builds(saved(job, g1=GIRDER, b1='extends = "typical.toml"'))) as watched:
        assert next(watched).files
        saved(job, typical=changed("10 kN/m", "10", SIMPLE))
        assert "typical.toml, line 14" in next(watched).errors[0]


def test_watch_shows_the_sound_rows_and_follows_the_base(job):
    with closing(builds(job / "floor.csv", base=job / "typical.toml")) as watched:
        built = next(watched)
        assert b"../up" in next(iter(built.files.values())) and "cell B4" in built.errors[0]
        saved(job, typical=changed("6 m", "6", SIMPLE))
        assert not next(watched).files
