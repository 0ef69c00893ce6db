"""Rows of cells, saved as a user's program would."""

import csv
import io
from collections.abc import Sequence

import odfdo
import openpyxl
import xlwt

from marmam_core.tables.source import Source

Cell = str | int | float
FORMATS = ("csv", "csv", "french.csv", "tsv", "xlsx", "xls", "ods")


def written(rows: Sequence[Sequence[Cell]], form: str) -> Source:
    buffer = io.BytesIO()
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.worksheets[0].append([None if cell == "" else cell for cell in row])
        book.save(buffer)
    elif form == "xls":
        old = xlwt.Workbook()
        sheet = old.add_sheet("Sheet")
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
        old.save(buffer)
    elif form == "ods":
        document, table = odfdo.Document("spreadsheet"), odfdo.Table("Sheet")
        table.set_values([list(row or [""]) for row in rows])
        document.body.clear()
        document.body.append(table)
        document.save(buffer)
    else:
        text, mark = io.StringIO(), "," if form == "french.csv" else "."
        writer = csv.writer(text, delimiter={"csv": ",", "french.csv": ";", "tsv": "\t"}[form])
        writer.writerows([str(c).replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows)
        buffer.write(text.getvalue().encode("cp1252" if form == "french.csv" else "utf-8"))
    return Source(f"table.{form}", buffer.getvalue())
