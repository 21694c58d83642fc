"""`calcreport diff` and `build --since`."""

import itertools
import json
import re
import shutil

import pytest


@pytest.fixture
def diff(run, two_spans, tmp_path):
    """The status, and each row as its cells."""

    def diff(new, old=None):
        ran = run("diff", two_spans(tmp_path / "old.toml", old), two_spans(tmp_path / "new.toml", new))
        assert ran.err == ""
        rows = [
            tuple(re.split(r"\s{2,}", line.strip())) for line in ran.out.splitlines() if line.startswith("  ")
        ]
        return ran.status, [row for row in rows if row[1] != "Old" and not row[0].startswith("--")]

    return diff


def test_inputs_results_and_checks(diff):
    status, rows = diff({"10 kN/m": "12 kN/m"})
    assert status == 1
    assert rows[0] == ("loads.1.q", "10 kN/m", "12 kN/m")
    assert ("min moment", "-45 kN·m", "-54 kN·m", "+20.0 %") in rows
    assert ("reaction at B", "75 kN", "90 kN", "+20.0 %") in rows
    assert ("Bending: utilisation", "0.90", "1.08", "+20.0 %") in rows
    assert rows[-1] == ("Bending", "PASS", "FAIL")


@pytest.mark.parametrize(
    "edits",
    [
        {'"6 m", "6 m"': '"6000 mm", "600 cm"', "30 GPa": "30000 N/mm^2", "10 kN/m": "10 N/mm"},
        {"[material]": "# a comment\n[MATERIAL]", "\n": "\r\n"},
        {'"6 m"]': '"6 m"]\nsupports = ["pin", "pin", "pin"]', '"500 mm"': '["500 mm", "0.5 m"]'},
    ],
    ids=["units", "layout", "defaults"],
)
def test_the_same_beam_written_differently_is_no_change(diff, edits):
    assert diff(edits) == (0, [])


def test_only_results_that_move_are_listed(diff):
    _, rows = diff({"500 mm": "1000 mm"})
    assert [(row[0], row[-1]) for row in rows] == [("section.h", "1000 mm"), ("min deflection", "-87.5 %")]


def test_a_property_of_one_span(diff):
    assert diff({'"500 mm"': '["500 mm", "600 mm"]'})[1][0] == ("section.h.2", "500 mm", "600 mm")


def test_a_small_change_gets_the_digits_that_show_it(diff):
    (row,) = (row for row in diff({"10 kN/m": "10.0004 kN/m"})[1] if row[0] == "reaction at B")
    assert row == ("reaction at B", "75 kN", "75.003 kN", "< 0.1 %")


def test_a_load_put_first_does_not_change_those_after_it(diff):
    point = {"[[loads]]": '[[loads]]\ntype = "point"\nP = "5 kN"\nat = "6 m"\n[[loads]]'}
    _, rows = diff(point)
    assert {row for row in rows if row[0].startswith("loads")} == {
        ("loads.1.type", "—", "point"),
        ("loads.1.P", "—", "5 kN"),
        ("loads.1.at", "—", "6 m"),
        ("loads.1.case", "—", "default"),
    }
    assert ("loads.1 (old).P", "5 kN", "—") in diff({}, point)[1]


def test_a_ratio_is_not_a_length_of_the_same_number(diff):
    def limit(text):
        return {"[report]": f'[[checks]]\ntype = "deflection"\nlimit = "{text}"\n[report]'}

    assert diff(limit("250 m"), limit("L/250"))[1][0] == ("checks.2.limit", "L/250", "250 m")


def test_a_removed_check_is_a_change_of_state(diff):
    removed = {'[[checks]]\ntype = "moment"\nname = "Bending"\nsagging = "50 kN*m"\nhogging = "50 kN*m"': ""}
    assert diff(removed)[1][-1] == ("Bending", "PASS", "—")


def test_combinations_govern(diff):
    def factored(factor):
        return {"[[checks]]": f'case = "G"\n[combinations.ULS]\nfactors = {{ G = {factor} }}\n[[checks]]'}

    _, rows = diff(factored(1.5), factored(1.2))
    assert rows[0] == ("combinations.ULS.factors.G", "1.2", "1.5")
    assert ("ULS: min moment", "-54 kN·m", "-67.5 kN·m", "+25.0 %") in rows


def test_any_mix_of_files(run, issued, two_spans, tmp_path):
    forms = [issued / f"b1.{ending}" for ending in ("toml", "record.json", "html", "pdf")]
    for old, new in itertools.combinations(forms, 2):
        assert run("diff", old, new).status == 0
    heavier = two_spans(tmp_path / "b1.toml", {"10 kN/m": "12 kN/m"})
    for old in forms:
        assert "min moment -45 kN·m -54 kN·m" in " ".join(run("diff", old, heavier).out.split())


def test_a_new_picture_under_the_logos_name(run, issued, tmp_path):
    shutil.copy(issued / "b1.toml", tmp_path)
    (tmp_path / "logo.svg").write_text((issued / "logo.svg").read_text().replace("60", "50"))
    assert "project.logo image" in run("diff", issued / "b1.pdf", tmp_path / "b1.toml").out


def test_a_reports_results_are_those_it_was_issued_with(run, issued, record, tmp_path):
    record["results"]["cases"]["default"]["nodes"][1]["reaction"] = 60e3
    (tmp_path / "old.json").write_text(json.dumps(record))
    assert "reaction at B 60 kN 75 kN +25.0 %" in " ".join(
        run("diff", tmp_path / "old.json", issued / "b1.toml").out.split()
    )
    record["input"]["text"] += "# later"
    (tmp_path / "old.json").write_text(json.dumps(record))
    assert run("diff", tmp_path / "old.json", issued / "b1.toml").status == 2


@pytest.fixture
def revised(run, issued, tmp_path):
    """Revision B has a heavier load, and is built against the PDF of revision A."""
    shutil.copy(issued / "logo.svg", tmp_path)
    text = (issued / "b1.toml").read_text().replace("10 kN/m", "11 kN/m").replace('"A"', '"B"')
    (tmp_path / "b1.toml").write_text(text)
    assert (
        run("build", tmp_path / "b1.toml", "--since", issued / "b1.pdf", "--format", "html,json").status == 0
    )
    return tmp_path


def test_since_lists_the_changes_and_verifies_without_the_old_report(verify, revised, issued):
    record = json.loads((revised / "b1.record.json").read_bytes())
    rows = [row for step in record["steps"] for row in step.get("rows", [])]
    assert "Changes since revision A" in [step.get("text") for step in record["steps"]]
    assert ["loads.1.q", "10 kN/m", "11 kN/m"] in rows
    assert ["min moment", "−45 kN·m", "−49.5 kN·m", "+10.0 %"] in rows
    assert record["since"]["input"]["text"] == (issued / "b1.toml").read_text()
    assert "byte for byte" in verify((revised / "b1.html").read_bytes()).out


def test_the_baseline_is_extracted_too(run, revised, tmp_path):
    folder = tmp_path / "extracted"
    run("verify", revised / "b1.record.json", "--extract", folder)
    run("build", folder / "b1.toml", "--since", folder / "earlier" / "b1.toml", "--format", "json")
    assert (folder / "b1.record.json").read_bytes() == (revised / "b1.record.json").read_bytes()


def test_since_bars_what_changed_and_nothing_else(page, revised):
    steps = json.loads((revised / "b1.record.json").read_bytes())["steps"]
    page.goto((revised / "b1.html").as_uri())

    def barred(wanted):
        number = next(step["number"] for step in steps if "number" in step and wanted(step))
        return page.locator(f'[id="step-{number}"]').evaluate("step => step.matches('.changed')")

    assert barred(lambda step: step["kind"] == "check")
    assert not barred(lambda step: step.get("symbol") == "I")
    assert not barred(lambda step: step.get("description") == "Inputs that changed")


def test_since_the_same_revision_says_so(run, issued, tmp_path):
    run("build", issued / "b1.toml", "--since", issued / "b1.toml", "--format", "json", "-o", tmp_path)
    assert "No input or governing result differs" in (tmp_path / "b1.record.json").read_text(encoding="utf-8")


def test_one_baseline_cannot_serve_several_beams(run, issued, two_spans, tmp_path):
    ran = run(
        "build", two_spans(tmp_path / "a.toml"), two_spans(tmp_path / "b.toml"), "--since", issued / "b1.pdf"
    )
    assert ran.status == 2
    assert "one at a time" in ran.err
