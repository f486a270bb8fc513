"""What the tests of the readers share."""

import io
import warnings
from pathlib import Path

import pandas as pd
import xlwt

import ca_widgets as caw

INPUTS = Path(__file__).parents[1] / "inputs"

HEADER = "Region,A,B,C\n"
BODY = "North,12,30,7\nSouth,41,95,3\nEast,88,17,19\n"
PLAIN = (["North", "South", "East"], ["A", "B", "C"], [[12, 30, 7], [41, 95, 3], [88, 17, 19]])


def opened(data):
    return io.StringIO(data) if isinstance(data, str) else io.BytesIO(data)


def table(data, **options):
    return caw.read_table(opened(data), **options)


def records(data, **options):
    return caw.read_records(opened(data), **options)


def parts(frame):
    return frame.index.tolist(), frame.columns.tolist(), frame.to_numpy().tolist()


def heard(read, *arguments, **options):
    """What a reader returns, and the text of each warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", caw.InputWarning)
        frame = read(*arguments, **options)
    return frame, [str(each.message) for each in caught]


def workbook(kind, **sheets):
    """The bytes of an xlsx, xls or ods file. Each sheet is a list of rows."""
    file = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    sheet.write(i, j, cell)
        book.save(file)
    else:
        with pd.ExcelWriter(file, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as book:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
                frame.to_excel(book, sheet_name=name, header=False, index=False)
    return file.getvalue()
