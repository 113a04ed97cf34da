"""A picture is measured before it is decoded, and its metadata can do it no harm."""

import io
import struct

import pytest
from PIL import Image, ImageChops, ImageOps

from core.documents.images import printable_jpeg, upright_image
from core.records.refusals import Refused
from tests.costly import blank_png, blank_webp, png_chunk, saved_as, with_exif

ROTATED = (0x0112, 3, 1, b"\x06\0\0\0")


def marked(size=(60, 40)):
    """White, but for a black corner."""
    picture = Image.new("RGB", size, "white")
    picture.paste("black", (0, 0, size[0] // 3, size[1] // 2))
    return picture


def taken(content, longest_side=100):
    return Image.open(io.BytesIO(upright_image(content, longest_side, "PNG")))


def is_like(first, second):
    difference = ImageChops.difference(first.convert("L"), second.convert("L"))
    return first.size == second.size and difference.resize((6, 6), Image.Resampling.BOX).getextrema()[1] < 12


def claiming(jpeg, width, height):
    """The header is all that is looked at before a picture is refused."""
    start = max(jpeg.find(b"\xff\xc0"), jpeg.find(b"\xff\xc2")) + 5
    return jpeg[:start] + struct.pack(">HH", height, width) + jpeg[start + 4 :]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_picture_is_turned_as_its_camera_meant(kind, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    content = saved_as(kind, marked(), exif=exif)
    assert is_like(taken(content), ImageOps.exif_transpose(Image.open(io.BytesIO(content))))


def test_an_orientation_in_xmp_counts_too():
    assert taken(saved_as("JPEG", marked(), xmp=b'<x tiff:Orientation="6"/>')).size == (40, 60)


@pytest.mark.parametrize(
    "tag",
    [
        (0x011A, 2, 3, b"72\0\0"),  # the resolution, as text
        (0x011A, 5, 1, b"\xff\xff\xff\x7f"),  # beyond the end
        (0x8769, 2, 3, b"ab\0\0"),  # text, where the place of more tags belongs
        (0x8825, 4, 1, b"\x08\0\0\0"),  # a loop
        (0x010F, 11, 1, b"\0\0\x80\x7f"),  # the maker, as a number
    ],
)
def test_a_damaged_tag_does_not_spoil_a_rotated_picture(tag):
    content = with_exif(saved_as("JPEG", marked()), [ROTATED, tag])
    assert is_like(taken(content), marked().rotate(-90, expand=True))


@pytest.mark.parametrize(
    "content",
    [
        saved_as("JPEG", marked(), exif=b"Exif\0\0II*\0\xff"),
        saved_as("WEBP", marked(), exif=b"not EXIF at all"),
        saved_as("PNG", marked(), exif=b"MM\0*\0\0\0\x08\xff\xff"),
        blank_png(60, 40, png_chunk(b"pHYs", b"short")),
        blank_png(60, 40, png_chunk(b"tEXt", b"Title\0Clay")[:-1] + b"!"),
    ],
    ids=["JPEG", "WebP", "PNG", "short chunk", "wrong checksum"],
)
def test_metadata_that_cannot_be_read_is_passed_over(content):
    assert taken(content).size == (60, 40)


@pytest.mark.parametrize(
    ("kind", "mode", "options"),
    [
        *(("JPEG", mode, {}) for mode in ("RGB", "L", "CMYK")),
        ("JPEG", "RGB", {"progressive": True}),
        ("JPEG", "RGB", {"keep_rgb": True}),
        *(("PNG", mode, {}) for mode in ("RGB", "RGBA", "LA", "P", "1")),
        ("WEBP", "RGB", {}),
    ],
)
def test_each_kind_is_shrunk_whole(kind, mode, options):
    content = saved_as(kind, marked((1503, 1002)).convert(mode), **options)
    assert is_like(taken(content, 150), marked((150, 100)))


def test_a_stored_photo_is_printed_as_it_is():
    stored = upright_image(saved_as("PNG", marked()), 100)
    assert printable_jpeg(stored, 100) is stored


def test_what_is_transparent_becomes_white():
    assert taken(blank_png(300, 200)).getcolors() == [(100 * 67, (255, 255, 255))]
    assert taken(saved_as("PNG", Image.new("P", (30, 20)), transparency=0)).getcolors() == [(600, (255, 255, 255))]


@pytest.mark.parametrize("kind", ["PNG", "WEBP", "MPO"])
def test_an_animation_gives_its_first_frame(kind):
    content = saved_as(kind, marked(), save_all=True, append_images=[Image.new("RGB", (60, 40))] * 3)
    assert is_like(taken(content), marked())


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: blank_webp(5000, 4001), "has 21 megapixels, and one of its kind may have 20"),
        (lambda: blank_png(1, 65_536), "over 65,535 pixels long"),
        (lambda: claiming(saved_as("JPEG", marked()), 9000, 9000), "over 80 megapixels"),
        (lambda: claiming(saved_as("JPEG", marked()), 60_000, 60_000), "over 80 megapixels"),
        (lambda: claiming(saved_as("JPEG", marked(), progressive=True, subsampling=0), 8888, 8888), "may have 53"),
        (lambda: saved_as("JPEG", marked(), progressive=True) + b"\xff\xda" * 500, "over 500 scans"),
        (lambda: b"\xff\xd8" + b"\xff\xfe\0\x02" * 1000, "not a whole"),
        (lambda: saved_as("PNG", Image.effect_noise((99, 99), 40))[:999], "not a whole"),
        (lambda: saved_as("WEBP", Image.effect_noise((99, 99), 40))[:999], "not a whole"),
    ],
)
def test_what_would_cost_too_much_or_is_not_whole_says_why(make, cause):
    with pytest.raises(Refused, match=cause):
        upright_image(make(), 100)
