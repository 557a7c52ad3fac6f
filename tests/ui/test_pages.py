"""Every tab of every page runs on every example, and on awkward uploads."""

import json

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from lib.ui.data.dropping import take_files
from lib.ui.frame.session import MOST_REMEMBERED, MOST_UPLOADS, Session
from lib.views.catalogue import LABS
from lib.views.shared.lab import slug
from tests.support import CASES, ROOT, curve_sheet

AWKWARD = {
    "one reading": curve_sheet([(1, 5)]),
    "two readings": curve_sheet([(0, 5), (1, 4)]),
    "flat": curve_sheet((q, 5) for q in range(4)),
    "rising": curve_sheet((q, 5 + q) for q in range(4)),
    "pairs only": "Configuration,Q (L/s),H (m)\nSeries,0,9\nSeries,1,8\n",
}


def visit_every_tab(lab, session):
    session.friction = lab == "pipe_friction"
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=60).switch_page(
        LABS[lab].script
    )
    app.session_state["pumplab"] = session
    charts = 0
    for title in [tab.label for tab in app.run().tabs]:
        session.settings.setdefault((lab, session.key(lab)), {})["tab"] = slug(title)
        session.touched = True
        assert not app.run().exception, title
        for chart in app.get("plotly_chart"):
            assert go.Figure(json.loads(chart.proto.spec)).layout  # Plotly validates every property
            assert len(chart.proto.alt) > 10
            charts += 1
    assert len(session.memory.results) <= MOST_REMEMBERED
    return charts


@pytest.mark.parametrize(
    ("lab", "example"), [(lab, name) for lab, info in LABS.items() for name in info.examples]
)
def test_examples(lab, example):
    units = ("si", "lab", "us")[len(example) % 3]
    assert visit_every_tab(lab, Session(units, chosen={lab: example})) >= 3


@pytest.mark.parametrize("sheet", AWKWARD)
@pytest.mark.parametrize("lab", [lab for lab in LABS if lab != "pipe_friction"])
def test_awkward_uploads(lab, sheet):
    session = Session()
    take_files(session, lab, [("mine.csv", AWKWARD[sheet].encode())])
    assert session.key(lab) == "own-1"
    has_no_pump = lab == "system_curve" and sheet in ("one reading", "pairs only")
    assert (visit_every_tab(lab, session) == 0) == has_no_pump


def files(case):
    return [
        (path.name, path.read_bytes())
        for path in sorted((CASES / case).iterdir())
        if path.stem in ("readings", "rig")
    ]


def test_an_examples_rig_never_applies_to_an_upload_and_the_users_own_does():
    session = Session()
    readings, rig = files("published/weigh_tank_single")
    take_files(session, "single_pump", [readings])
    assert session.key("single_pump") == "alberta_single" and session.refused["single_pump"].refusal
    take_files(session, "single_pump", [rig])
    take_files(session, "single_pump", [readings])
    assert not session.refused
    assert session.work("own-2").reduction.points[0]["head"].n == pytest.approx(2.9083585)


def test_a_pipe_test_dropped_on_the_system_page_opens_its_other_half():
    session = Session()
    take_files(session, "system_curve", files("methods/pipe_laminar_to_turbulent"))
    assert session.friction and session.key("pipe_friction") == "own-1"


def test_a_visitors_files_are_bounded():
    session = Session()
    for _ in range(MOST_UPLOADS + 3):
        take_files(session, "single_pump", files("methods/no_rig"))
    assert len(session.shelf) == MOST_UPLOADS
    assert "was closed" in session.messages[-1].what
