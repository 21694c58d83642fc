"""The files of format 1 open and verify in every release."""

import gzip
import json
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data"
KEPT = DATA / "format-1"


@pytest.mark.parametrize("name", ["beam", "package", "worksheet"])
def test_the_record_verifies(run, name):
    ran = run("verify", KEPT / f"{name}.record.json")
    assert ran.status == 0, ran.out + ran.err
    assert run("diff", KEPT / f"{name}.record.json", KEPT / f"{name}.record.json").status == 0


@pytest.mark.parametrize("code", ["en1992", "en1993", "en1995", "aisc360"])
def test_the_record_of_a_design_verifies(run, tmp_path, code):
    record = tmp_path / f"{code}.record.json"
    record.write_bytes(gzip.decompress((KEPT / f"{record.name}.gz").read_bytes()))
    ran = run("verify", record)
    assert ran.status == 0, ran.out + ran.err


def test_the_record_gives_its_beam_file_back(run, tmp_path):
    run("verify", KEPT / "beam.record.json", "--extract", tmp_path)
    assert (tmp_path / "beam.toml").read_bytes() == (KEPT / "beam.toml").read_bytes()


def test_the_beam_file_gives_the_results_it_was_issued_with(run):
    assert run("diff", KEPT / "beam.record.json", KEPT / "beam.toml").status == 0


def test_the_record_serves_as_a_baseline(run, tmp_path):
    ran = run(
        "build", KEPT / "beam.toml", "--since", KEPT / "beam.record.json", "--format", "json", "-o", tmp_path
    )
    assert (ran.status, ran.err) == (0, "")
    assert "No input or governing result differs" in (tmp_path / "beam.record.json").read_text(
        encoding="utf-8"
    )


def test_the_kept_results_are_the_exact_ones():
    kept = json.loads((KEPT / "beam.record.json").read_bytes())["results"]["cases"]["G"]["nodes"]
    exact = json.loads((DATA / "cases" / "everything.json").read_bytes())["cases"]["default"]["nodes"]
    assert [node["reaction"] for node in kept] == pytest.approx(
        [node["reaction"] for node in exact], rel=1e-7
    )
