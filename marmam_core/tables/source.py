"""A user's file, parsed once into grids."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from marmam_core.files import read_file, require_small
from marmam_core.messages import InputError
from marmam_core.tables.formats import text, workbook
from marmam_core.tables.grid import Grid

KEPT_FILES = 4


@dataclass(frozen=True)
class Source:
    """A file's name and content, from disk, an upload or the clipboard."""

    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path | str) -> "Source":
        return cls(Path(path).name, read_file(Path(path)))

    @classmethod
    def of(cls, source: "Source | Path | str") -> "Source":
        return source if isinstance(source, Source) else cls.from_path(source)

    def grids(self) -> list[Grid]:
        """One for a text file; one for each visible sheet of a workbook that is not empty."""
        require_small(self.content, self.name)
        if not (filled := [grid for grid in _parsed(self) if grid.cells]):
            raise InputError("{file} is empty.", file=self.name)
        return filled


@lru_cache(maxsize=KEPT_FILES)
def _parsed(source: Source) -> list[Grid]:
    is_workbook = source.content.startswith((workbook.ZIP, workbook.OLD_EXCEL))
    return workbook.sheets(source.name, source.content) if is_workbook else [text.grid(source.name, source.content)]
