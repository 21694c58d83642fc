"""A Python worksheet is written, verified from its recorded trees, and compared."""

import json

import pytest
from PIL import Image
from pypdf import PdfReader

from calcreport.errors import InputError
from calcreport.pipeline import write


@pytest.fixture
def worksheet(stress_sheet, tmp_path):
    return json.loads(write(stress_sheet(), tmp_path / "stress.json").read_bytes())


def step(record, symbol):
    return next(step for step in record["steps"] if step.get("symbol") == symbol)


@pytest.mark.parametrize(
    ("ending", "proof"), [("json", "Evaluated again"), ("html", "byte for byte"), ("PDF", "byte for byte")]
)
def test_each_ending_is_written_and_verifies(run, stress_sheet, tmp_path, ending, proof):
    ran = run("verify", write(stress_sheet(), str(tmp_path / "new" / f"stress.{ending}")))
    assert ran.status == 0, ran.out
    assert proof in ran.out


def test_the_record_has_the_printed_digits_and_the_value(worksheet):
    assert step(worksheet, "W")["substitution"] == "(250 mm) * (500 mm)**2 / 6"
    assert step(worksheet, "sigma")["result"] == "3.485 MPa"
    assert step(worksheet, "sigma")["value"] == pytest.approx(3.4848e6)


def test_a_changed_value_is_caught_by_any_release(verify, worksheet):
    step(worksheet, "sigma")["value"] = 3.4e6
    assert verify(worksheet).status == 1
    worksheet["versions"]["calcreport"] = "0.0.1"
    assert verify(worksheet).status == 1


def test_a_changed_input_no_longer_gives_the_later_steps(verify, worksheet):
    (number,) = step(worksheet, "h")["source"]["formulas"]
    number[1], number[-1] = 0.6, "600"
    step(worksheet, "h").update(value=0.6, result="600 mm")
    worksheet["versions"]["calcreport"] = "0.0.1"
    ran = verify(worksheet)
    assert ran.status == 1
    assert "steps[5].value" in ran.out


def test_changed_digits_and_an_edited_page_are_caught(verify, stress_sheet, worksheet, tmp_path):
    step(worksheet, "sigma")["result"] = "3.385 MPa"
    assert 'recorded "3.385 MPa", recomputed "3.485 MPa"' in verify(worksheet).out
    page = write(stress_sheet(), tmp_path / "stress.html").read_bytes()
    assert verify(page.replace(b">3.485", b">3.385")).status == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda record: step(record, "W").pop("source"),
        lambda record: step(record, "W")["source"]["formulas"].append(["__import__", 0]),
        lambda record: record["stationery"].update(accent="red;}"),
        lambda record: record["stationery"].update(other="x"),
    ],
    ids=["no tree", "unknown operation", "colour", "unknown key"],
)
def test_a_damaged_worksheet_is_refused(verify, worksheet, damage):
    damage(worksheet)
    assert verify(worksheet).status == 2


def test_a_table_that_cannot_be_printed_is_damage_too(verify, stress_sheet, tmp_path):
    sheet = stress_sheet()
    sheet.table(["Grade"], [["C30"]])
    page = write(sheet, tmp_path / "stress.html").read_bytes()
    ran = verify(page.replace(b'[[["C30"]]]', b"[[[null]]]"))
    assert ran.status == 2
    assert "damaged" in ran.err


def test_a_worksheet_has_no_input_to_extract(verify, worksheet, tmp_path):
    assert "carries its steps but no script" in verify(worksheet, "--extract", tmp_path).err


def test_two_worksheets_are_compared_by_symbol(run, stress_sheet, two_spans, tmp_path):
    old, same, new = (write(stress_sheet(h), tmp_path / f"{h}.json") for h in ("500 mm", "0.5 m", "200 mm"))
    assert run("diff", old, same).status == 0
    ran = run("diff", old, new)
    out = " ".join(ran.out.split())
    assert ran.status == 1
    for change in ("h 500 mm 200 mm", "sigma 3.485 MPa 21.78 MPa +525.0 %", "Bending PASS FAIL"):
        assert change in out
    assert "name two of one kind" in run("diff", old, two_spans(tmp_path / "b1.toml")).err


def test_templates_from_python(stress_sheet, tmp_path):
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "custom.css").write_text("/* house style */")
    page = write(stress_sheet(), tmp_path / "stress.html", templates=tmp_path / "house").read_text(
        encoding="utf-8"
    )
    assert "/* house style */" in page.partition("</style>")[0]


def test_a_pdf_takes_in_no_file_that_a_template_names(stress_sheet, tmp_path):
    private = tmp_path / "private.png"
    Image.new("RGB", (9, 9)).save(private)
    markup = f'<img src="{private.as_uri()}"><link rel="attachment" href="{private.as_uri()}">'
    (tmp_path / "report.html").write_text(
        '{% extends "base.html" %}{% block footer %}' + markup + "{% endblock %}"
    )
    reader = PdfReader(write(stress_sheet(), tmp_path / "stress.pdf", templates=tmp_path))
    assert list(reader.attachments) == ["calcreport.record.json"]
    assert not any(len(page.images) for page in reader.pages)


def test_mistaken_arguments(stress_sheet, tmp_path):
    with pytest.raises(InputError, match=r"end it in \.pdf, \.html or \.json"):
        write(stress_sheet(), tmp_path / "stress.docx")
    with pytest.raises(InputError, match="a Sheet and then a path"):
        write("stress.pdf", stress_sheet())
    with pytest.raises(InputError, match="cannot be read as a folder of templates"):
        write(stress_sheet(), tmp_path / "stress.pdf", templates=tmp_path / "none")
    assert list(tmp_path.iterdir()) == []
