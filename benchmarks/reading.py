"""Seconds to read workbooks whose few cells lie far apart. It uses only the public interface."""

import io
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import openpyxl

from marmam_core import read_catches

REPEATS = 5


def long_sheet(book: openpyxl.Workbook) -> None:
    book.worksheets[0].append(["Year", "Community", "Landed"])
    for row in range(1000):
        book.worksheets[0].append([1970 + row // 20, f"Village {row % 20}", 5 + row * 7 % 23])


def stray_cell(book: openpyxl.Workbook) -> None:
    long_sheet(book)
    book.worksheets[0].cell(500, 1090, "x")


def sparse_sheets(book: openpyxl.Workbook) -> None:
    long_sheet(book)
    for _ in range(99):
        sheet = book.create_sheet()
        sheet.cell(1, 1, "x")
        sheet.cell(900, 1090, "x")


def seconds(fill: Callable[[openpyxl.Workbook], None], folder: Path) -> float:
    book, times = openpyxl.Workbook(), []
    fill(book)
    book.save(buffer := io.BytesIO())
    for repeat in range(REPEATS):
        (path := folder / f"{repeat}.xlsx").write_bytes(buffer.getvalue())  # under a new name, so that it is parsed
        start = time.perf_counter()
        read_catches(path)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for each in (long_sheet, stray_cell, sparse_sheets):
            print(f"{each.__name__}: {seconds(each, Path(scratch)):.3f} s")
