"""A user's file, parsed once into grids. Its format is told from its content, since its name may lie."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from marmam_core.files import open_archive, read_file, require_small
from marmam_core.messages import InputError
from marmam_core.tables.formats import text
from marmam_core.tables.grid import SheetGrid

KEPT_FILES = 4
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|body|meta|style|div|table|workbook)\b", re.I)


@dataclass(frozen=True)
class Source:
    """A file's name and content, from disk, an upload or the clipboard."""

    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path | str) -> "Source":
        """Read a file from disk."""
        return cls(Path(path).name, read_file(Path(path)))

    @classmethod
    def of(cls, source: "Source | Path | str") -> "Source":
        """Return a source as it is, or read the file at a path."""
        return source if isinstance(source, Source) else cls.from_path(source)

    def grids(self) -> list[SheetGrid]:
        """Return one grid for a text file, or one for each visible sheet of a workbook that is not empty."""
        require_small(self.content, self.name)
        if not (filled := [grid for grid in _parsed(self) if grid.cells]):
            raise InputError("{file} is empty.", file=self.name)
        return filled


@lru_cache(maxsize=KEPT_FILES)
def _parsed(source: Source) -> list[SheetGrid]:
    name, content = source.name, source.content
    decoded = "" if content.startswith((ZIP, OLD_EXCEL)) else text.decode(name, content)
    if not (content.startswith((ZIP, OLD_EXCEL)) or _MARKUP.match(decoded)):
        return [text.grid(name, decoded)]
    try:
        return read_workbook(name, content, decoded)
    except InputError:
        raise
    except Exception:  # zip, XML and xlrd each raise their own, and a damaged file may lack any part
        raise InputError(
            "{file} is damaged, has a password, or is not a workbook. Save it as .xlsx or CSV.", file=name
        ) from None


def read_workbook(name: str, content: bytes, markup: str) -> list[SheetGrid]:
    """Return the sheets of any file but plain text. `markup` is its decoded content, if it is XML or HTML."""
    # Their libraries are slow to import, and most files are plain text.
    from marmam_core.tables.formats import ods, web, workbook, xls, xlsx

    book = workbook.Workbook(name)
    if content.startswith(OLD_EXCEL):
        xls.read(content, book)
    elif content.startswith(ZIP):
        with open_archive(content, name) as archive:
            parts = archive.namelist()
            if "xl/workbook.bin" in parts:
                raise InputError(
                    "{file} is a binary workbook (.xlsb), which cannot be read. Save it as .xlsx.", file=name
                )
            if "content.xml" in parts:
                ods.read([archive.read(each) for each in ("styles.xml", "content.xml") if each in parts], book)
            else:
                xlsx.read(archive, book)
    elif "<office:document" in markup:
        ods.read([content], book)
    elif re.search(r"<(ss:)?Workbook\b", markup):
        web.read_excel_2003(content.lstrip(), book)
    elif re.search("<table", markup, re.I):
        web.read_page(markup, book)
    else:
        raise text.not_a_table(name)
    return book.grids()
