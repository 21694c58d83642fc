"""The images a user names: checked once, then carried as bytes."""

from __future__ import annotations

import io
import warnings
from dataclasses import dataclass
from pathlib import Path
from xml.parsers import expat

from calcreport.errors import InputError

LARGEST_IMAGE = 5 * 2**20
MOST_PIXELS = 40_000_000
DEEPEST = 100  # levels of SVG elements; drawing them is recursive


@dataclass(frozen=True)
class Image:
    data: bytes
    media_type: str


def read_image(path: Path) -> Image:
    try:
        if path.exists() and not path.is_file():
            raise InputError("is not a file; name a PNG, JPEG or SVG file")
        with path.open("rb") as file:
            return checked_image(file.read(LARGEST_IMAGE + 1))
    except OSError as error:
        raise InputError(
            f'the image "{path.name}" cannot be read: {error.strerror}; check its name'
        ) from None
    except InputError as error:
        raise InputError(f'the image "{path.name}" {error}') from None


def checked_image(data: bytes) -> Image:
    if len(data) > LARGEST_IMAGE:
        raise InputError("is larger than the limit of 5 MB; save it smaller")
    if data.startswith((b"\x89PNG", b"\xff\xd8")):
        return Image(data, _raster_type(data))
    if _is_svg(data):
        return Image(data, "image/svg+xml")
    raise InputError("is not a PNG, JPEG or SVG image; save it as one of those")


def _is_svg(data: bytes) -> bool:
    """Drawing programs define a few short entities. Any that could swell the file are refused unexpanded."""
    uses, depth, root = data.count(b"&"), 0, ""

    def entity(name: str, is_parameter: bool, value: str | None, *rest: object) -> None:
        if is_parameter or value is None or "&" in value or len(value) * uses > LARGEST_IMAGE:
            raise InputError("defines XML entities; save it as plain SVG")

    def start(tag: str, attributes: object) -> None:
        nonlocal depth, root
        depth, root = depth + 1, root or tag
        if depth > DEEPEST:
            raise InputError(f"has groups nested deeper than {DEEPEST} levels; save it as plain SVG")

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.EntityDeclHandler, parser.StartElementHandler, parser.EndElementHandler = entity, start, end
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except (expat.ExpatError, ValueError, LookupError):
        return False
    return root == "http://www.w3.org/2000/svg svg"


def _raster_type(data: bytes) -> str:
    from PIL import Image as Pillow
    from PIL import ImageFile

    # WeasyPrint turns this on for the whole process, and half a logo would then pass as whole.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Pillow.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image,
        ):
            if image.width * image.height <= MOST_PIXELS:
                image.load()
                return "image/png" if image.format == "PNG" else "image/jpeg"
    except (OSError, SyntaxError, ValueError):
        raise InputError("is damaged; save it again as PNG, JPEG or SVG") from None
    except Pillow.DecompressionBombError:
        pass
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
    raise InputError("has more than 40 million pixels; save it smaller")
