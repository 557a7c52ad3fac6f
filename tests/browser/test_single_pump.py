import csv

import pytest
from playwright.sync_api import expect

from scripts.browser import serve
from tests.support import CASES, FOOT, GPM, GRAVITY, PSI, WATER, case_rows

ALBERTA = case_rows("published/weigh_tank_single", "expected.csv")
BARE = CASES / "methods/no_rig/readings.csv"
BARE_HEADS = [float(row["head"]) for row in case_rows("methods/no_rig", "expected.csv")]


def alberta(name, scale=1.0):
    return [float(row[name] or 0) / scale for row in ALBERTA[:4]]


def test_a_link_on_a_fresh_server_plots_the_example_above_the_fold(visit):
    with serve() as fresh:
        app = visit("single_pump", fresh.url)
        trace = app.plots("1800 rpm", alberta("head"))
        assert trace["x"] == pytest.approx(alberta("flow", 1 / 60_000), rel=1e-4)
        assert trace["error_x"]["array"] == pytest.approx(alberta("flow_u", 1 / 60_000), rel=1e-4)
        assert trace["error_y"]["array"] == pytest.approx(alberta("head_u"), rel=1e-4)
        assert "Fully open" in trace["hovertext"][0] and "2.908 ± 0.037 m" in trace["hovertext"][0]
        app.sees("A. Diep")
        box = app.page.locator(".js-plotly-plot").bounding_box()
        assert box["y"] + box["height"] < 768
        app.page.goto("about:blank")


def test_an_upload_an_edit_and_the_units_survive_a_page_switch(visit):
    app = visit("single_pump")
    app.drop(BARE)
    app.plots("2850 rpm", BARE_HEADS)
    app.sees("Read as UTF-8 text with commas, header on row 1")
    app.tab("Readings")
    app.edit_cell(0, 4, "210.0")
    app.tab("Head")
    heads = [211.5e3 / WATER / GRAVITY, *BARE_HEADS[1:]]
    app.plots("2850 rpm", heads)
    app.press("US")
    app.go("PD Pumps")
    app.sees("Flow Q (gpm)")
    app.go("Single Pump")
    assert app.plots("2850 rpm", [head / FOOT for head in heads])["x"][1] == pytest.approx(
        12.5 / 60_000 / GPM
    )


def test_the_rig_form_changes_the_results_and_keeps_what_it_refuses(visit):
    app = visit("single_pump")
    app.drop(BARE)
    app.tab("Rig")
    app.fill("Gauge height", "31")
    app.sees('"31" has no unit')
    expect(app.page.get_by_label("Gauge height", exact=True)).to_have_value("31")
    app.fill("Gauge height", "31 cm")
    assert 'gauge_height = "31 cm"' in app.download("Save the rig file").decode()
    app.tab("Head")
    app.plots("2850 rpm", [head + 0.31 for head in BARE_HEADS])


def test_a_point_left_out_stays_visible(visit):
    app = visit("single_pump")
    app.press("Fit")
    app.choose("Leave out of the fit", "2. Partial 1, 1800 rpm")
    app.plots("1800 rpm, left out", alberta("head")[1:2])


def test_a_refused_file_leaves_the_earlier_data_in_place(visit):
    app = visit("single_pump")
    app.drop(CASES / "mistakes/no_head/readings.csv")
    app.sees("nothing gives the head. Give a head, a pressure rise, or both")
    app.plots("1800 rpm", alberta("head"))
    app.click("Discard this file")
    app.drop(("photo.png", b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x01"))
    app.sees("it is neither text nor a workbook")
    app.plots("1800 rpm", alberta("head"))


def test_the_results_download(visit):
    app = visit("single_pump?tab=results&units=si")
    rows = list(
        csv.DictReader(app.download("Download the results").decode("utf-8-sig").splitlines())
    )
    assert [float(row["head [m]"]) for row in rows[:4]] == pytest.approx(alberta("head"))


def test_a_workbook(visit):
    app = visit("single_pump")
    app.drop(CASES / "as_saved/merged_header_workbook/readings.xlsx")
    app.plots("2850 rpm", BARE_HEADS)
    app.sees('Read as a workbook, sheet "Data", header on row 4')


def test_a_file_mapped_by_hand_is_read_again_with_its_saved_rig(visit):
    app = visit("single_pump")
    app.drop(("bänk.csv", "Virtaus;Anturi\n0;3,0\n20;2,5\n40;1,5\n"))
    app.choose("Column 1 holds", "Flow")
    app.choose("Unit of column 1", "L/min")
    app.choose("Column 2 holds", "Pressure rise")
    app.choose("Unit of column 2", "V")
    app.page.get_by_label("Calibration, for a signal").nth(1).fill("5 psi/V")
    app.click("Use this mapping")
    per_volt = 5 * PSI / WATER / GRAVITY
    app.plots("Readings", [3 * per_volt, 2.5 * per_volt, 1.5 * per_volt])
    app.tab("Rig")
    rig = app.download("Save the rig file")
    later = visit("single_pump")
    later.drop(("rig.toml", rig), ("next.csv", "Virtaus;Anturi\n0;2,0\n30;1,0\n"))
    later.plots("Readings", [2 * per_volt, per_volt])


def test_typing_into_a_blank_sheet_and_pasting(visit):
    app = visit("single_pump?tab=readings")
    app.click("Start a blank sheet")
    app.sees("The sheet is blank")
    for column, text in ((3, "12"), (4, "-2"), (5, "98")):
        app.edit_cell(0, column, text)
    app.tab("Head")
    app.plots("Readings", [1e5 / WATER / GRAVITY])
    app.tab("Readings")
    app.click("Paste from a spreadsheet")
    app.page.get_by_label("Cells, with their header row").fill("Q (L/s)\tH (m)\n0\t7\n1\t6")
    app.click("Read these cells")
    app.plots("Readings", [7, 6])


def test_an_uploaded_makers_curve_gives_the_shortfall(visit):
    app = visit("single_pump")
    app.drop(("ours.csv", "Q (L/s),H (m)\n0,9\n1,7.5\n2,4\n"))
    app.tab("Against the maker")
    app.drop(("maker.csv", "Q (L/s),H (m)\n0,10\n1.5,7.75\n3,1\n"), into="[role=tabpanel]")
    app.plots("Readings", [1, 1.5, 2])


def test_users_text_stays_text(visit):
    label = "<img src=x onerror=alert(1)> **b** $x$ :smile:"
    app = visit("single_pump")
    app.drop(("**<i>$1$.csv", f"Pump,Q (L/s),H (m),<u>odd</u>\n{label},0,9,a\n{label},1,8,a\n"))
    app.sees('Columns not used: "<u>odd</u>"')
    expect(app.page.locator(".legendtext").first).to_have_text(label)
    expect(app.page.locator(".lab-table td").first).to_have_text(label)
    expect(app.page.get_by_role("combobox", name="Data")).to_have_value("Your file: **<i>$1$.csv")
    assert app.page.locator("img[src=x], u, .katex").count() == 0
