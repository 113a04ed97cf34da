"""Pictures that people upload. Each is measured, decoded and encoded again, so only its pixels are kept."""

from __future__ import annotations

import io
import math
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING

from core.documents.heavy_work import Turns
from core.documents.image_metadata import Parted, orientation_in, parted
from core.records.refusals import Refused

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

MOST_PIXELS = 80_000_000
MOST_MEMORY = 320_000_000  # bytes that decoding one picture may take
LONGEST_GIVEN_SIDE = 65_535  # pixels
MOST_SCANS = 500  # a progressive JPEG has about ten, and each is a pass over the whole picture
PIXELS_IN_A_STRIP = 1_000_000

# By EXIF's orientation, the name of Pillow's way to undo it.
_TURNS = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}
_decoding = Turns()


def upright_image(content: bytes, longest_side: int, kind: str = "JPEG") -> bytes:
    """The picture on white, turned as its camera meant. Of an animation, this is the first frame."""
    from PIL import Image

    try:
        with _decoding.take():
            picture = _small_and_upright(parted(content), longest_side)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise Refused.at("file", "The picture has over 80 megapixels. Take a smaller one.") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Refused.at("file", "That is not a whole JPEG, PNG or WebP picture.") from None
    saved = io.BytesIO()
    picture.save(saved, kind, quality=82)
    return saved.getvalue()


def printable_jpeg(content: bytes, longest_side: int) -> bytes:
    """A JPEG that is safe to put in a PDF. One that `upright_image` made is not encoded a second time."""
    from PIL import Image

    with suppress(OSError, ValueError, Image.DecompressionBombError):
        is_bare = parted(content).pixels == content
        if is_bare and max(Image.open(io.BytesIO(content), formats=["JPEG"]).size) <= longest_side:
            return content
    return upright_image(content, longest_side)


def _small_and_upright(parts: Parted, longest_side: int) -> Picture:
    from PIL import Image, ImageFile

    # WeasyPrint turns this on for the whole process, which would let half a picture through.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
        opened = Image.open(io.BytesIO(parts.pixels), formats=["JPEG", "PNG", "WEBP"])
    _check_cost(opened, parts)
    # Pillow hands over a WebP's metadata unread.
    metadata = parts.metadata + [opened.info[name] for name in ("exif", "xmp") if name in opened.info]
    picture = _shrunk_on_white(opened, longest_side)
    if turn := _TURNS.get(orientation_in(metadata)):
        return picture.transpose(Image.Transpose[turn])
    return picture


def _check_cost(opened: Picture, parts: Parted) -> None:
    """Refuse, from its header alone, a picture that would take too much memory or time to decode."""
    if max(opened.size) > LONGEST_GIVEN_SIDE:
        raise Refused.at("file", f"The picture is over {LONGEST_GIVEN_SIDE:,} pixels long. Crop it.")
    pixels = opened.width * opened.height
    if pixels > MOST_PIXELS:
        raise Refused.at("file", "The picture has over 80 megapixels. Take a smaller one.")
    most = MOST_MEMORY / _bytes_for_a_pixel(opened, parts)
    if pixels > most:
        size = f"The picture has {math.ceil(pixels / 1e6)} megapixels, and one of its kind may have {int(most / 1e6)}."
        raise Refused.at("file", f"{size} Make it smaller, or save it as an ordinary JPEG.")
    if "progressive" in opened.info and parts.pixels.count(b"\xff\xda") > MOST_SCANS:
        raise Refused.at("file", f"The JPEG has over {MOST_SCANS} scans. Save it as an ordinary JPEG.")


def _bytes_for_a_pixel(opened: Picture, parts: Parted) -> float:
    from PIL.JpegImagePlugin import JpegImageFile

    if opened.format == "WEBP":
        # The decoder has two canvases, and Pillow makes two copies.
        return 16
    if not isinstance(opened, JpegImageFile):
        return 2 if opened.mode in ("1", "L", "P") else 5
    if "progressive" not in opened.info and parts.first_scan_channels == opened.layers:
        # It is shrunk as it is decoded.
        return 1
    # With several scans, each sample takes two bytes until the last scan. Colour may have fewer samples than pixels.
    samples = [max(across * down, 1) for _, across, down, _ in opened.layer] or [1]
    return 2 * sum(samples) / max(samples)


def _shrunk_on_white(opened: Picture, longest_side: int) -> Picture:
    """It is shrunk a strip at a time, since Pillow would copy the whole picture to deal with its transparency."""
    from PIL import Image

    scale = min(longest_side / max(opened.size), 1)
    wanted = (max(round(opened.width * scale), 1), max(round(opened.height * scale), 1))
    # A JPEG can be decoded at a half, a quarter or an eighth of its size.
    opened.draft(None, wanted)
    width, height = opened.size
    factor = max(max(width, height) // longest_side, 1)
    rows = factor * max(PIXELS_IN_A_STRIP // (width * factor), 1)
    picture = Image.new("RGB", (math.ceil(width / factor), math.ceil(height / factor)), "white")
    for top in range(0, height, rows):
        strip = opened.crop((0, top, width, min(top + rows, height))).convert("RGBA").reduce(factor)
        picture.paste(strip, (0, top // factor), mask=strip)
    return picture.resize(wanted)
