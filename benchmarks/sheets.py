"""Made-up files of readings, the same on every run."""

import io
import random
import re
import zipfile

import xlsxwriter

_TWO_READINGS = (("Q (L/s)", "H (m)"), (1, 9), (2, 7))
_LABEL = re.compile(rb"visitor\d{5}")


def label(number: int) -> str:
    return f"visitor{number:05d}"


def labels_in(raw: bytes) -> set[str]:
    return {found.decode() for found in _LABEL.findall(raw)}


def own_sheet(page: str, number: int) -> bytes:
    """Readings for a page, with one visitor's numbers and its label on each row."""
    make = _rotary_rows if page == "pd_pumps" else _centrifugal_rows
    header, *rows = make(random.Random(number))
    labelled = [f"{label(number)}-{place},{row}" for place, row in enumerate(rows, 1)]
    return "\n".join([f"Valve,{header}", *labelled]).encode()


def _centrifugal_rows(noise: random.Random) -> list[str]:
    """One pump at three speeds, then two in series and in parallel."""
    rows = ["Configuration,Impeller diameter (mm),Speed (rpm),Flow (L/min),Head (m),Torque (N m)"]
    shut_off = noise.uniform(18, 26)
    runs = [("Single", speed, 1, 1) for speed in (1800, 2400, 3000)]
    runs += [("Series", 3000, 1, 2), ("Parallel", 3000, 2, 1)]
    for configuration, speed, abreast, in_line in runs:
        scale = speed / 3000
        for step in range(8):
            share = step / 8
            flow = 120 * share * scale * abreast
            head = shut_off * (1 - 0.8 * share**2) * scale**2 * in_line * noise.gauss(1, 0.004)
            torque = shut_off * (0.025 + 0.035 * share) * scale**2 * abreast * in_line
            rows.append(f"{configuration},125,{speed},{flow:.1f},{head:.2f},{torque:.3f}")
    return rows


def _rotary_rows(noise: random.Random) -> list[str]:
    rows = ["Displacement (cm3/rev),Speed (rpm),Pressure rise (kPa),Flow (L/min),Torque (N m)"]
    leak = noise.uniform(0.003, 0.005)
    for speed in (900, 1200, 1500):
        for pressure in range(50, 550, 50):
            flow = 0.0186 * speed - leak * pressure + noise.gauss(0, 0.02)
            torque = 0.35 + 0.0032 * pressure + noise.gauss(0, 0.005)
            rows.append(f"18.6,{speed},{pressure},{flow:.2f},{torque:.3f}")
    return rows


def logger_sheet(rows: int, points: int) -> bytes:
    """A logger's samples, shared evenly among some set points."""
    noise = random.Random(rows)
    lines = [
        "Timestamp,Set point,Speed (rpm),Flow (L/min),Differential pressure (kPa),Torque (N m)"
    ]
    for row in range(rows):
        point = row * points // rows
        share = (point + 1) / points
        clock = f"{row // 36000:02d}:{row // 600 % 60:02d}:{row % 600 / 10:04.1f}"
        flow = 10 + 100 * share + noise.gauss(0, 0.1)
        pressure = 200 - 130 * share**2 + noise.gauss(0, 0.3)
        torque = 0.6 + 0.8 * share + noise.gauss(0, 0.005)
        speed = noise.gauss(2900, 2)
        lines.append(f"{clock},{point + 1},{speed:.0f},{flow:.2f},{pressure:.1f},{torque:.3f}")
    return "\n".join(lines).encode()


def far_cell_xlsx() -> bytes:
    """Two readings, and an "x" in GR99999."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(_TWO_READINGS):
            sheet.write_row(row, 0, cells)
        sheet.write("GR99999", "x")
    return file.getvalue()


def far_cell_ods(repeats: int = 1) -> bytes:
    """The same, with the "x" filling a square of this many rows and columns."""

    def row(cells: str, times: int = 1) -> str:
        return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'

    def cell(text: object, times: int = 1) -> str:
        words = f"<text:p>{text}</text:p>" if text else ""
        opening = f'<table:table-cell table:number-columns-repeated="{times}">'
        return f"{opening}{words}</table:table-cell>"

    rows = [row("".join(map(cell, cells))) for cells in _TWO_READINGS]
    rows += [row(cell(""), 99_995), row(cell("", 199) + cell("x", repeats), repeats)]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content)
    return file.getvalue()
