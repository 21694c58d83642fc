"""The logo that a beam file names, and the rest of its title block."""

import io

import pytest
from beam_texts import BASE, read
from PIL import Image

from calcreport.errors import InputError
from calcreport.inputs.beamfile import load
from calcreport.sheet.stationery import Revision, Stationery

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{}</svg>'


def raster(kind, size=(40, 20), mode="RGB"):
    saved = io.BytesIO()
    Image.new(mode, size).save(saved, kind)
    return saved.getvalue()


def with_logo(folder, name, data=None):
    if data is not None:
        (folder / "art").mkdir()
        (folder / "art" / "logo.png").write_bytes(data)
    (folder / "b.toml").write_text(f"[project]\nlogo = '{name}'\n{BASE}", encoding="utf-8")
    return load(folder / "b.toml").stationery.logo


@pytest.mark.parametrize("name", ["art/logo.png", "art\\logo.png"])
@pytest.mark.parametrize(
    ("data", "media_type"),
    [
        (raster("PNG"), "image/png"),
        (raster("JPEG"), "image/jpeg"),
        (SVG.format("").encode(), "image/svg+xml"),
        (SVG.format("").encode("utf-16"), "image/svg+xml"),
        # As drawing programs save it.
        (('<!DOCTYPE svg [<!ENTITY ns "x">]>' + SVG.format('<g id="&ns;"/>')).encode(), "image/svg+xml"),
    ],
    ids=["png", "jpeg", "svg", "svg in utf-16", "svg with an entity"],
)
def test_the_kind_of_image_is_told_from_its_bytes(tmp_path, name, data, media_type):
    logo = with_logo(tmp_path, name, data)
    assert (logo.data, logo.media_type) == (data, media_type)


def entities(*definitions, uses=1):
    listed = "".join(f'<!ENTITY e{i} "{text}">' for i, text in enumerate(definitions))
    return f"<!DOCTYPE svg [{listed}]>" + SVG.format(f"&e{len(definitions) - 1};" * uses)


NESTED = entities("x" * 50, *(f"&e{i};" * 10 for i in range(5)))
SPOILT = {
    "empty": (b"", "not a PNG, JPEG or SVG"),
    "gif": (raster("GIF"), "not a PNG, JPEG or SVG"),
    "html": (b"<html/>", "not a PNG, JPEG or SVG"),
    "cut short": (raster("PNG")[:45], "damaged"),
    "oversized": (raster("PNG") + bytes(5 * 2**20), "limit of 5 MB"),
    "too many pixels": (raster("PNG", (7000, 7000), "1"), "40 million pixels"),
    "nested entities": (NESTED.encode(), "XML entities"),
    "nested entities in utf-16": (NESTED.encode("utf-16"), "XML entities"),
    "a long entity": (entities("x" * 100_000, uses=60).encode(), "XML entities"),
    "deep": (SVG.format("<g>" * 500 + "</g>" * 500).encode(), "nested"),
}


@pytest.mark.parametrize("fault", SPOILT)
def test_a_bad_image_is_refused(tmp_path, fault, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as it is once a PDF has been made
    data, cause = SPOILT[fault]
    with pytest.raises(InputError, match=f'line 2: project.logo: the image "logo.png" .*{cause}'):
        with_logo(tmp_path, "art/logo.png", data)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none.png", "cannot be read"),
        (".", "not a file"),
        ("../logo.png", "outside"),
        ("/logo.png", "outside"),
        ("C:\\logo.png", "outside"),
    ],
)
def test_the_logo_is_a_file_within_the_folder(tmp_path, name, cause):
    with pytest.raises(InputError, match=f"project.logo: .*{cause}"):
        with_logo(tmp_path, name)


def test_the_title_block():
    project = '[project]\nname = "Riverside"\nnumber = 1.10\ndate = 2026-03-02\naccent = "#a00"\n'
    history = '[[project.revisions]]\nrevision = 1\ndescription = "First issue"\n'
    assert read(project + history + BASE).stationery == Stationery(
        "Continuous beam",
        project="Riverside",
        number="1.10",
        date="2026-03-02",
        accent="#a00",
        revisions=(Revision("1", description="First issue"),),
    )


@pytest.mark.parametrize("wrong", [{"paper": "A3"}, {"accent": "navy"}, {"accent": "#123456\n"}])
def test_stationery_checks_what_goes_into_the_style_sheet(wrong):
    with pytest.raises(InputError):
        Stationery("Title", **wrong)
