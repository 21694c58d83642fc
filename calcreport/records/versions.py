"""What made a report: the program, to the byte, and the libraries that shape its pages."""

from __future__ import annotations

import hashlib
import sys
from functools import cache
from importlib import metadata, resources
from pathlib import Path

from calcreport.version import VERSION

LIBRARIES = (
    "numpy",
    "pint",
    "jinja2",
    "matplotlib",
    "fonttools",
    "uharfbuzz",
    "pillow",
    "weasyprint",
    "pydyf",
)
TEMPLATE_SUFFIXES = (".html", ".css", ".js")
TEMPLATE_FOLDER = Path(str(resources.files("calcreport.templates")))


@cache
def versions() -> dict[str, str]:
    own = {"calcreport": VERSION, "sources": sources_digest(Path(__file__).parents[1], TEMPLATE_FOLDER)}
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return own | {"python": python} | {name: _version(name) for name in LIBRARIES}


def sources_digest(package: Path, template_folder: Path) -> str:
    """Tells two states of the program apart where the version number does not.

    It is the same for a checkout and a wheel, and whichever line ends git has given the files.
    """
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    files.pop("templates/__init__.py", None)  # inside the package once installed, beside it in a checkout
    files |= {path.name: path for path in template_folder.iterdir() if path.suffix in TEMPLATE_SUFFIXES}
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + b"\0" + files[name].read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()[:16]


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "absent"
