"""What a record holds, where it travels, and that the same input gives the same bytes."""

import base64
import getpass
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys

import pint
import pytest
from pypdf import PdfReader

from calcreport.records.versions import sources_digest

A_DECADE_ON = """
import time
now = time.time
time.time = lambda: now() + 3e8
from calcreport.cli.app import main
main()
"""


def test_it_holds_the_input_as_typed_with_its_logo(issued, record):
    typed = (issued / "b1.toml").read_bytes()
    assert (record["format"], record["program"], record["kind"]) == (1, "calcreport", "beam")
    assert record["input"] == {
        "name": "b1.toml",
        "sha256": hashlib.sha256(typed).hexdigest(),
        "encoding": "utf-8",
        "text": typed.decode(),
    }
    assert base64.b64decode(record["logo"]["base64"]) == (issued / "logo.svg").read_bytes()
    assert {"calcreport", "sources", "python", "numpy", "weasyprint"} <= record["versions"].keys()
    assert (record["templates"], record["since"], record["verification"]["passed"]) == ({}, None, True)


def test_its_results_are_those_of_solve(run, issued, record):
    solved = json.loads(run("solve", issued / "b1.toml", "--json").out)
    assert record["results"] | {"verification": record["verification"]} == solved | {"file": "b1.toml"}
    assert record["results"]["cases"]["default"]["nodes"][1]["reaction"] == pytest.approx(75e3)


def test_an_unmodified_pint_reads_a_substitution(record):
    units = pint.UnitRegistry()
    step = next(step for step in record["steps"] if step.get("symbol") == "I")
    for text in (step["substitution"], step["result"]):
        assert units(text).to("m**4").magnitude == pytest.approx(0.3 * 0.5**3 / 12)


def test_it_is_embedded_in_the_html(issued, record):
    page = (issued / "b1.html").read_text(encoding="utf-8")
    assert json.loads(re.search(r'id="calcreport-record">(.*?)</script>', page, re.DOTALL)[1]) == record


def test_it_is_attached_to_a_pdf_a_3b(issued):
    reader = PdfReader(issued / "b1.pdf")
    assert dict(reader.attachments) == {"calcreport.record.json": [(issued / "b1.record.json").read_bytes()]}
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    (associated,) = reader.root_object["/AF"]
    assert associated.get_object()["/AFRelationship"] == "/Source"
    assert reader.root_object["/OutputIntents"]
    assert reader.metadata.creation_date is None


def test_the_same_bytes_in_another_folder_zone_locale_hash_seed_and_year(issued, tmp_path):
    folder = tmp_path / "Büro 2"
    folder.mkdir()
    for name in ("b1.toml", "logo.svg"):
        shutil.copy(issued / name, folder)
    elsewhere = {
        "TZ": "Pacific/Kiritimati",
        "LC_ALL": "C",
        "PYTHONHASHSEED": "271",
        "SOURCE_DATE_EPOCH": "1234567890",
    }
    command = [sys.executable, "-c", A_DECADE_ON, "build", "b1.toml"]
    subprocess.run(command, cwd=folder, env=os.environ | elsewhere, check=True, capture_output=True)
    for name in ("b1.html", "b1.pdf", "b1.record.json"):
        same = (folder / name).read_bytes() == (issued / name).read_bytes()
        assert same, name


def test_the_formats_asked_for_do_not_change_the_bytes(run, issued, tmp_path):
    run("build", issued / "b1.toml", "--format", "html", "-o", tmp_path)
    same = (tmp_path / "b1.html").read_bytes() == (issued / "b1.html").read_bytes()
    assert same


def test_no_path_or_user_name_gets_in(issued):
    page = (issued / "b1.html").read_text(encoding="utf-8")
    about_the_pdf = str(PdfReader(issued / "b1.pdf").metadata)
    for private in (issued.name + os.sep, str(issued.parent), sys.prefix + os.sep, f'"{getpass.getuser()}"'):
        assert private not in (issued / "b1.record.json").read_text(encoding="utf-8") + about_the_pdf
    assert str(issued.parent) not in page
    assert "site-packages" not in page


def test_the_digest_of_the_sources_sees_code_and_templates_but_not_line_ends(tmp_path):
    code, style = tmp_path / "package" / "beam" / "a.py", tmp_path / "templates" / "a.css"
    digests = []
    for texts in ((b"x\n", b"y\n"), (b"x\r\n", b"y\r\n"), (b"z\n", b"y\n"), (b"x\n", b"z\n")):
        for path, text in zip((code, style), texts):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
        digests.append(sources_digest(tmp_path / "package", style.parent))
    assert digests[0] == digests[1]
    assert len(set(digests)) == 3
