"""Lays a document out as PDF/A-3b, with its record attached."""

from __future__ import annotations

import gc
import io
import os
import platform
import sys
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from datetime import datetime
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote_to_bytes

from calcreport.errors import MissingLibrary

if TYPE_CHECKING:
    from calcreport.render.document import Document

RECORD_ATTACHMENT = "calcreport.record.json"
TYPESETTER_KEY = "CalcreportTypesetter"

# PDF/A wants dates on an attachment, and the clock never enters a report.
_EPOCH = datetime(1970, 1, 1)

_LINUX_PANGO = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "sudo apk add pango harfbuzz-subset",
    "suse": "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
}


def pdf_of(document: Document) -> bytes:
    """The same document gives the same bytes. Nothing is read but the data: URLs in its markup."""
    from calcreport.render.document import print_html

    with _collector_off(), _fixed_font_dates():
        weasyprint = _weasyprint()
        page = weasyprint.HTML(string=print_html(document), url_fetcher=_data_only(weasyprint))
        attachments = [_attached(weasyprint, document.record)] if document.record else []
        return bytes(page.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=_finish))


def pango_cure() -> str:
    """How to install Pango on this system."""
    if sys.platform == "win32":
        return (
            "run: winget install MSYS2.MSYS2, then in the MSYS2 shell: pacman -S mingw-w64-ucrt-x86_64-pango"
        )
    if sys.platform == "darwin":
        return "run: brew install pango"
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        for family in f"{release['ID']} {release.get('ID_LIKE', '')}".split():
            if family in _LINUX_PANGO:
                return f"run: {_LINUX_PANGO[family]}"
    return "install the package pango with this system's package manager"


def _weasyprint() -> Any:
    try:
        with redirect_stdout(io.StringIO()):  # it prints advice of its own before it fails
            if sys.platform == "linux" and "weasyprint" not in sys.modules:
                with suppress(OSError), _no_library_search():
                    import weasyprint
            import weasyprint
    except OSError:
        raise MissingLibrary(
            f"the PDF needs the Pango library, which is not installed; {pango_cure()}"
        ) from None
    return weasyprint


def _data_only(weasyprint: Any) -> Any:
    class DataOnly(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            head, comma, body = url.partition(",")
            if not comma or head[:5].lower() != "data:":
                raise ValueError("a report reads no file and no network address")
            data = unquote_to_bytes(body)
            if head.endswith(";base64"):
                data = b64decode(data)
            media_type = head[5:].removesuffix(";base64") or "text/plain"
            return weasyprint.urls.URLFetcherResponse(url, data, {"Content-Type": media_type})

    return DataOnly(allowed_protocols=("data",))


def _attached(weasyprint: Any, record: bytes) -> Any:
    return weasyprint.Attachment(
        file_obj=io.BytesIO(record),
        name=RECORD_ATTACHMENT,
        description="The input, results and steps of this calculation",
        created=_EPOCH,
        modified=_EPOCH,
        relationship="Source",
    )


def _finish(laid_out: Any, pdf: Any) -> None:
    import pydyf
    from weasyprint.text.ffi import pango

    from calcreport.render.fonts import FALLBACK, FAMILY

    # These shape the pages too, but only a PDF build knows them, so the record cannot name them.
    installed_fonts = sorted({font.family for font in laid_out.fonts.values()} - {FAMILY, FALLBACK})
    typesetter = [f"Pango {pango.pango_version()} on {sys.platform}", *installed_fonts]
    pdf.info[TYPESETTER_KEY] = pydyf.String(", ".join(typesetter))
    if "AF" in pdf.catalog:  # WeasyPrint names each file twice, and some viewers then show it twice
        pdf.catalog["AF"][:] = list(dict.fromkeys(pdf.catalog["AF"]))


@contextmanager
def _no_library_search() -> Iterator[None]:
    """WeasyPrint tries Windows' library names first, and each miss runs the C compiler: 0.3 s in all.

    Without the search it goes straight on to the file names of Linux, which the loader finds by itself.
    """
    import ctypes.util

    search = ctypes.util.find_library
    ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


@contextmanager
def _collector_off() -> Iterator[None]:
    """Layout makes millions of objects that all stay alive; scanning them costs a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def _fixed_font_dates() -> Iterator[None]:
    """fontTools stamps the fonts it writes with the clock, unless this variable is set."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
