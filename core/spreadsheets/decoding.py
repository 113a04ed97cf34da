"""From a file's bytes to its text."""

import codecs
import re
import unicodedata

from core.spreadsheets.outcome import LARGEST, Reader, Unusable
from standards.control_characters import without_controls

SAMPLED = 1_000_000  # bytes from which a code page is guessed
CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"PK\x03\x04": "a ZIP archive or a workbook",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
# It ends before a space or a Latin letter where it can, since those never join what comes before them.
_PIECE = re.compile(".{1,100}[^\x00-\u02ff]{0,100}", re.DOTALL)


def check_size(content: bytes) -> None:
    if len(content) > LARGEST:
        raise Unusable("The file is over 20 MB. Split it.")
    if not content.strip():
        raise Unusable("The file is empty.")


def decode(reader: Reader, content: bytes, wanted: str) -> str:
    """`wanted` names the formats that would do."""
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise Unusable(f"This is {what}. Save it as {wanted}.")
    if encoding := _unicode_form(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as fault:
            line = content.count(b"\n", 0, fault.start) + 1
            raise Unusable(f"The file is {encoding.upper()}, but is damaged or cut short on line {line}.") from None
    else:
        text = _in_a_code_page(reader, content)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        raise Unusable(f"This is not a text file. Save it as {wanted}.")
    return _composed(without_controls(text, gap=" "))


def _composed(text: str) -> str:
    """Accents joined to their letters. It goes in short pieces, since a long run of accents takes quadratic time."""
    if text.isascii():
        return text
    return _PIECE.sub(lambda piece: unicodedata.normalize("NFC", piece[0]), text)


def _unicode_form(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        loosely = content.decode(errors="replace")
        bad = loosely.count("\ufffd")
        sound = len(loosely) - len(loosely.encode("ascii", "ignore")) - bad
        # Mostly sound UTF-8 is damaged UTF-8, and no code page.
        return "utf-8" if sound > 4 * bad else ""
    return "utf-8"


def _in_a_code_page(reader: Reader, content: bytes) -> str:
    encoding = reader.choose("encoding", "Character set", CODE_PAGES, _likely_code_page(content))
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        reader.fault(f"The file is neither UTF-8 nor {CODE_PAGES[encoding]}. Say which it is.", choice="encoding")
        return content.decode(encoding, "replace")
    first = re.search(r"[^\x00-\x7f]", text)
    word = first and re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[max(first.start() - 20, 0) : first.end() + 40])
    reader.note(f"The file is not UTF-8, and was read as {CODE_PAGES[encoding]}. Check “{word and word[0]}”.")
    return text


def _likely_code_page(content: bytes) -> str:
    """A few accents are too little to tell Latin code pages apart. Whole words in another script can be told."""
    start = content[:200_000]
    if not re.search(rb"[\x80-\xff]{4}|([\x81-\x9f][\x40-\xfc]){3}", start):
        return "cp1252"
    from charset_normalizer import from_bytes

    lines = content[:SAMPLED].splitlines()
    if len(content) > SAMPLED:
        lines.pop()  # It may be cut within a character.
    best = from_bytes(
        b"\n".join([line for line in lines if not line.isascii()][:500]), cp_isolation=list(CODE_PAGES)
    ).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"
