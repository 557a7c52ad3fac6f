"""The cells of an xls workbook."""

import io

from .workbook import Workbook, style_of


def read_xls(data: bytes, workbook: Workbook) -> None:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,  # each row is only as long as its own cells
    )
    codes = {key: entry.format_str for key, entry in book.format_map.items()}
    styles = [style_of(codes.get(entry.format_key) or "") for entry in book.xf_list]
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = workbook.add_sheet(source.name, bool(source.visibility))
        sheet.hidden_rows.update(row for row, info in source.rowinfo_map.items() if info.hidden)
        for row in range(source.nrows):
            for column, value in enumerate(source.row_values(row)):
                if value == "":
                    continue
                kind = source.cell_type(row, column)
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    value = workbook.spelt(value, styles[source.cell_xf_index(row, column)])
                elif kind == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code[value]
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    value = str(bool(value))
                if value.strip():
                    workbook.put(row, column, value.strip())
        book.unload_sheet(index)
