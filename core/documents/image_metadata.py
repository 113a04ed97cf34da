"""Parting a picture's pixels from its metadata, of which only the orientation is wanted.

Pillow reads metadata as it opens a file. A damaged tag then fails a sound picture, and a few kilobytes of tags that
all point at the same bytes fill gigabytes. So it is given the pixels alone.
"""

import re
import struct
from typing import NamedTuple

MOST_PARTS = 200_000  # a PNG may have one for each row of pixels
LARGEST_JPEG_TABLES = 200_000  # bytes
UPRIGHT = 1

_JPEG_START = b"\xff\xd8"
# A marker that is followed by the length of its segment.
_JPEG_SEGMENT = re.compile(rb"\xff[\xc0-\xcf\xda-\xfe]")
_START_OF_SCAN = 0xDA
_APP_0 = 0xE0
_APP_1 = 0xE1
# The two application segments that say how the colours are coded.
_COLOUR_SEGMENT = re.compile(rb"\xff\xe0..JFIF\x00.{9}|\xff\xee..Adobe.{7}", re.DOTALL)

_PNG_START = b"\x89PNG\r\n\x1a\n"
_PNG_PIXEL_CHUNKS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")

_ORIENTATION_TAG = 0x0112
_EXIF_LONG = 4
_XMP_ORIENTATION = re.compile(rb'tiff:Orientation(?:="|>)([1-8])')


class Parted(NamedTuple):
    pixels: bytes  # a file of the same format
    metadata: list[bytes]  # the blocks that may give an orientation
    first_scan_channels: int = 0  # of a JPEG


def parted(content: bytes) -> Parted:
    """Raises `ValueError` for a JPEG or a PNG that is not laid out as one. Any other file comes back whole."""
    if content.startswith(_JPEG_START):
        return _parted_jpeg(content)
    if content.startswith(_PNG_START):
        return _parted_png(content)
    return Parted(content, [])


def _parted_jpeg(content: bytes) -> Parted:
    tables = bytearray(_JPEG_START)
    metadata: list[bytes] = []
    end = len(_JPEG_START)
    for _ in range(MOST_PARTS):
        found = _JPEG_SEGMENT.search(content, end)
        if found is None or len(tables) > LARGEST_JPEG_TABLES:
            break
        start = found.start()
        marker = content[start + 1]
        end = start + 2 + int.from_bytes(content[start + 2 : start + 4])
        segment = content[start:end]
        if marker == _START_OF_SCAN:
            return Parted(bytes(tables) + content[start:], metadata, first_scan_channels=int.from_bytes(segment[4:5]))
        if marker == _APP_1:
            metadata.append(segment[4:])
        elif marker < _APP_0 or _COLOUR_SEGMENT.match(segment):
            tables += segment
    raise ValueError("The JPEG's pixels were not found.")


def _parted_png(content: bytes) -> Parted:
    """An animation's later frames are left behind too."""
    pixels = bytearray(_PNG_START)
    metadata: list[bytes] = []
    start = len(_PNG_START)
    for _ in range(MOST_PARTS):
        # A chunk is its length, its kind, its data and a checksum.
        end = start + 12 + int.from_bytes(content[start : start + 4])
        kind = content[start + 4 : start + 8]
        if kind in _PNG_PIXEL_CHUNKS:
            pixels += content[start:end]
        elif kind in (b"eXIf", b"iTXt"):
            metadata.append(content[start + 8 : end - 4])
        if kind == b"IEND" or end >= len(content):
            return Parted(bytes(pixels), metadata)
        start = end
    raise ValueError("The PNG has too many chunks.")


def orientation_in(metadata: list[bytes]) -> int:
    """EXIF's number for how the picture is to be turned. One that cannot be read counts as upright."""
    for block in metadata:
        if orientation := _exif_orientation(block.removeprefix(b"Exif\x00\x00")):
            return orientation
    for block in metadata:
        if found := _XMP_ORIENTATION.search(block):
            return int(found[1])
    return UPRIGHT


def _exif_orientation(exif: bytes) -> int | None:
    order = {b"II": "<", b"MM": ">"}.get(exif[:2])
    if order is None:
        return None
    try:
        (directory,) = struct.unpack_from(f"{order}I", exif, 4)
        (count,) = struct.unpack_from(f"{order}H", exif, directory)
        for entry in range(count):
            tag, kind, _, value = struct.unpack_from(f"{order}HHI4s", exif, directory + 2 + 12 * entry)
            if tag == _ORIENTATION_TAG:
                layout = "I" if kind == _EXIF_LONG else "H"
                return int(struct.unpack_from(order + layout, value)[0])
    except struct.error:
        pass
    return None
