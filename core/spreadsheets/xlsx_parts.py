"""The XML inside an xlsx file, read as a stream and within limits.

openpyxl builds each row, the styles and the merged ranges whole before it can be asked how large they are. A few
hundred kilobytes can unpack to gigabytes of those.
"""

import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from core.spreadsheets.outcome import Unusable

LARGEST_UNPACKED = 200 * 1024 * 1024
MOST_PARTS = 10_000
MOST_ELEMENTS = 10_000_000  # a cell with a value is two
MOST_NAMES = 10_000  # of elements and attributes, in one part
DEEPEST = 100
LONGEST_ELEMENT = 2 * 1024 * 1024  # bytes of one tag, or of the text within it
CHUNK = 64 * 1024

# An element's name, its parent's name, its attributes and its text.
Element = tuple[str, str, dict[str, str], str]


def damaged() -> Unusable:
    return Unusable("The workbook is damaged or cut short. Open it, and save it again as xlsx or CSV.")


def too_much(what: str) -> Unusable:
    return Unusable(f"The workbook has over {what}. Copy the table to a new workbook, or save the one sheet as CSV.")


class _Parser:
    """Gathers elements as they end. Names lose their namespace's prefix."""

    def __init__(self) -> None:
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._ended: list[Element] = []
        self._bytes_since_an_end = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.StartDoctypeDeclHandler = self._refuse_doctype

    def feed(self, chunk: bytes) -> list[Element]:
        """The elements that end within the chunk. An empty chunk ends the part."""
        self._ended = []
        self._expat.Parse(chunk, not chunk)
        self._bytes_since_an_end += len(chunk)
        if self._ended:
            self._bytes_since_an_end = 0
        if self._bytes_since_an_end > LONGEST_ELEMENT:
            raise too_much("2 MB in one cell or setting")
        if len(self._open) > DEEPEST or len(self._expat.intern) > MOST_NAMES:
            raise damaged()
        return self._ended

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append((name.rpartition(":")[2], attributes))
        self._text.clear()

    def _end(self, _: str) -> None:
        name, attributes = self._open.pop()
        self._ended.append((name, self._open[-1][0], attributes, "".join(self._text)))
        self._text.clear()

    def _refuse_doctype(self, *_: object) -> None:
        """It could declare entities that expand without end, and no spreadsheet writes one."""
        raise damaged()


class Parts:
    """One file's parts. The limits are on all that is read from it, since a part can be asked for many times."""

    def __init__(self, content: bytes) -> None:
        # Each part has an entry that begins so in the archive's list, which `zipfile` reads whole.
        if content.count(b"PK\x01\x02") > MOST_PARTS:
            raise too_much(f"{MOST_PARTS:,} parts")
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > LARGEST_UNPACKED:
            raise Unusable("The workbook unpacks to over 200 MB. Save the one sheet as CSV.")
        # `zipfile` unpacks the other methods without a limit, and no spreadsheet uses them.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise damaged()
        self.names = set(self._archive.namelist())
        self._elements_read = 0
        self._bytes_read = 0

    def elements(self, name: str) -> Iterator[Element]:
        """Each element of a part comes as it ends, so a parent follows its children."""
        parser = _Parser()
        with self._archive.open(name) as part:
            while chunk := part.read(CHUNK):
                ended = parser.feed(chunk)
                self._count(len(chunk), len(ended))
                yield from ended
        yield from parser.feed(b"")

    def _count(self, size: int, elements: int) -> None:
        self._bytes_read += size
        self._elements_read += elements
        # A sheet is read twice: for its headings, and then for its rows.
        if self._bytes_read > 2 * LARGEST_UNPACKED:
            raise too_much("200 MB of sheets")
        if self._elements_read > MOST_ELEMENTS:
            raise too_much(f"{MOST_ELEMENTS:,} cells, values and formats, counting blank ones")
