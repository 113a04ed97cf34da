"""Files that are small to send, and would be costly to read without care. None takes much memory to make."""

import io
import struct
import zipfile
import zlib

from PIL import Image

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
AGS_START = b'"GROUP","SAMP"\n"HEADING","LOCA_ID","SAMP_TOP"\n"DATA","BH-1","0.50"\n'


def text_cell(text, reference=""):
    place = f' r="{reference}"' if reference else ""
    return f'<c{place} t="inlineStr"><is><t>{text}</t></is></c>'


ONE_SAMPLE = f"<row>{text_cell('Description')}</row><row>{text_cell('Clay')}</row>"


def xlsx(rows=ONE_SAMPLE, after="", strings="", styles="", settings="", sheets=1, before=""):
    """Each argument is XML. `after` follows the rows, `before` precedes the sheet, and every sheet is the same part."""
    names = "".join(f'<sheet name="Sheet {n}" sheetId="{n}" r:id="sheet"/>' for n in range(1, sheets + 1))
    kinds = {"workbook": "sheet.main", "worksheets/sheet1": "worksheet", "sharedStrings": "sharedStrings"}
    types = "".join(
        f'<Override PartName="/xl/{name}.xml" ContentType="{SPREADSHEET}.{kind}+xml"/>' for name, kind in kinds.items()
    )
    link = f'<Relationship Id="sheet" Type="{LINKS}/worksheet" Target="worksheets/sheet1.xml"/>'
    sheet = f'{before}<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">{types}</Types>',
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{settings}<sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{PACKAGE}/relationships">{link}</Relationships>',
        "xl/worksheets/sheet1.xml": sheet,
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}">{strings}</sst>',
    }
    if styles:
        parts["xl/styles.xml"] = f'<styleSheet xmlns="{MAIN}">{styles}</styleSheet>'
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return saved.getvalue()


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def blank_png(width, height, chunks=b"", *, grey=False):
    """It is black if grey, and otherwise transparent. `chunks` go before its pixels."""
    row = bytes(1 + width * (1 if grey else 4))
    packer = zlib.compressobj(1)
    pixels = b"".join(packer.compress(row) for _ in range(height)) + packer.flush()
    header = struct.pack(">IIBBBBB", width, height, 8, 0 if grey else 6, 0, 0, 0)
    parts = (png_chunk(b"IHDR", header), chunks, png_chunk(b"IDAT", pixels), png_chunk(b"IEND", b""))
    return b"\x89PNG\r\n\x1a\n" + b"".join(parts)


def saved_as(kind, picture, **options):
    saved = io.BytesIO()
    picture.save(saved, kind, **options)
    return saved.getvalue()


def blank_webp(width, height):
    """A lossless picture of one colour takes no bits for its pixels, so only its header says how large it is."""
    content = bytearray(saved_as("WEBP", Image.new("RGB", (16, 16), "brown"), lossless=True))
    (bits,) = struct.unpack_from("<I", content, 21)
    struct.pack_into("<I", content, 21, bits >> 28 << 28 | (height - 1) << 14 | (width - 1))
    return bytes(content)


def with_exif(jpeg, entries, data=b""):
    """Each entry is a tag, a type, a count and four bytes. `data` follows the directory."""
    directory = struct.pack("<H", len(entries)) + b"".join(struct.pack("<HHI4s", *entry) for entry in entries)
    exif = b"Exif\0\0II*\0\x08\0\0\0" + directory + bytes(4) + data
    return jpeg[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + jpeg[2:]
