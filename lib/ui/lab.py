"""A lab's page: the frame, the data panel, and tabs of which only the open one is drawn."""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import streamlit as st

from ..analysis.fitting import HEAD_MODELS
from ..analysis.performance import Fitting
from ..analysis.record import Reduction
from ..display import Units
from ..examples import CATALOGUE
from ..export import markup
from ..findings import Refusal
from ..views.view import View
from ..work import Work
from . import showing
from .catalogue import LABS
from .controls import Controls
from .session import Session

Tab = Callable[[], object]
_MOST_ROWS = 100


def slug(title: str) -> str:
    return re.sub(r"[^a-z]+", "_", title.lower().replace("'", "")).strip("_")


class Lab(Controls):
    """What a page's tabs are written against."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session, name)
        self.info = LABS[name]
        self.tabs: dict[str, Tab] = {}
        self._collected: list[View] | None = None
        self._charts = 0
        self._columns: tuple[Any, Any, Any, Any] | None = None

    @property
    def work(self) -> Work:
        return self.session.work(self.key)

    @property
    def reduction(self) -> Reduction:
        return self.work.reduction

    @property
    def units(self) -> Units:
        return self.session.units

    def attached(self, role: str) -> Reduction | None:
        work = self.work.maker if role == "maker" else self.work.attached.get(role)
        return work.reduction if work else None

    def change(self, **changes: Any) -> None:
        self.session.touched = True
        self.session.put(self.key, self.work.changed(**changes))
        if "rig" in changes and self.key not in CATALOGUE:
            self.session.rigs[self.info.kind] = changes["rig"]

    def _layout(self) -> tuple[Any, Any, Any, Any]:
        """Places for warnings, charts, headline numbers and controls."""
        if self._columns is None:
            above = st.container()
            main, side = st.columns([3.3, 1], gap="medium")
            self._columns = above, main, side.container(), side
        return self._columns

    @contextmanager
    def side(self) -> Iterator[None]:
        """Controls beside the chart."""
        if not self.drawing:
            yield
            return
        with self._layout()[3]:
            yield

    @contextmanager
    def fold(self, label: str) -> Iterator[None]:
        """Settings that stay folded, are drawn only once opened, and never show in a lecture."""
        if not self.drawing or self.session.presenting:
            with self.hidden():
                yield
            return
        name = f"fold-{slug(label)}"
        expander = st.expander(label, key=f"{self.name}-{name}", on_change="rerun")
        with expander, self.hidden(not expander.open):
            yield

    def fitting(self) -> Fitting:
        """The choice of head model, and of the points that stay out of the fit."""
        model = self.choice("model", "Head model", HEAD_MODELS)
        weighted = self.toggle("weighted", "Weight by the error bars")
        self.leave_out()
        return Fitting(model, weighted)

    def leave_out(self) -> None:
        if not self.drawing:
            return
        points = {point.rows[0]: point for point in self.reduction.points[:500]}

        def store(rows: list[int]) -> None:
            self.session.revision += 1
            kept = self.work.left_out - {row for point in points.values() for row in point.rows}
            self.change(left_out=kept | frozenset(rows))

        out = [row for row, point in points.items() if point.left_out]
        names = {row: self.reduction.name_of(point) for row, point in points.items()}
        st.multiselect(
            "Leave out of the fit",
            names,
            format_func=names.__getitem__,
            placeholder="None",
            select_all=False,
            **self.bind("left_out", out, store),
        )

    def show(self, make: Callable[..., View], *arguments: Hashable) -> View:
        """Draw a view, which is made only when its arguments change. The units go last."""
        try:
            view = self.session.remember(make, *arguments, self.units)
        except Refusal as refusal:
            view = View(findings=refusal.findings)
        if self._collected is not None:
            self._collected.append(view)
        else:
            self._draw(view)
        return view

    def _draw(self, view: View) -> None:
        above, main, headlines, _ = self._layout()
        first, self._charts = not self._charts, self._charts + 1
        if view.findings:
            (above if first else main).html(showing.findings_html(view.findings))
        beside = markup.headlines_html(view.headlines) + markup.pictures_html(view.pictures)
        if view.question:
            beside += f'<p class="lab-question">{escape(view.question[0])}</p>'
            beside += showing.folded("Answer", markup.text_html([view.question[1]]))
        if beside:
            headlines.html(beside)
        with main:
            self._draw_charts(view)
            if view.question:
                showing.keyboard_slider()
            showing.html(markup.text_html(view.remarks))
            showing.draw_working(view.working)
        # Under both columns, so that on a phone the headline numbers come before the tables.
        showing.html(*(markup.table_html(table, _MOST_ROWS) for table in view.tables))

    def _draw_charts(self, view: View) -> None:
        presenting = self.session.presenting
        for start in range(0, len(view.charts), 2):
            pair = view.charts[start : start + 2]
            key_rows = max(chart.key_rows for chart in pair) * (len(pair) > 1)
            row = st.container(key=f"charts-{self._charts}-{start}")
            for index, (place, chart) in enumerate(
                zip(row.columns(2) if len(pair) > 1 else [row], pair, strict=True)
            ):
                with place:
                    key = f"chart-{self.name}-{self.setting('tab')}-{self._charts}-{start + index}"
                    on_point = None if presenting else self.open_working
                    showing.draw_chart(
                        chart,
                        "projector" if presenting else "screen",
                        self.work.simulated,
                        key,
                        on_point,
                        key_rows,
                    )

    def choose_straight_part(self) -> None:
        """How many of a displacement pump's readings its line goes through."""
        lines = {curve: curve.label for curve in self.reduction.lines}
        if not self.drawing or not lines:
            return
        curve = self.pick("curve", "Curve", lines)
        line, most = self.reduction.lines[curve], len(curve.used("flow", "head"))

        def store(count: int) -> None:
            others = {label: n for label, n in self.work.straight.items() if label != curve.label}
            self.change(straight=others | ({} if count == line.found else {curve.label: count}))

        if most > 2:
            bound = self.bind("straight", len(line.points), store, str(list(lines).index(curve)))
            st.slider("Readings on the line, from the lowest head", 2, most, **bound)
            st.caption(f"The search for the knee chose {line.found}.")

    def open_working(self, number: int) -> None:
        self.set("point", str(number))
        self.set("of", "readings")
        self.set("tab", "working")

    def collect(self, titles: list[str]) -> list[tuple[str, View]]:
        """The views of some tabs with their present settings, without drawing anything."""
        sections = []
        with self.hidden():
            for title in titles:
                self._collected = []
                with self.carrying_on():
                    self.tabs[title]()
                sections += [
                    (title, v) for v in self._collected if v.charts or v.tables or v.working
                ]
        self._collected = None
        return sections

    def draw_tabs(self) -> None:
        titles = {slug(title): title for title in self.tabs}
        opened = titles.get(self.setting("tab") or "", next(iter(self.tabs)))
        bound = self.bind(
            "tab", opened, lambda title: self.set("tab", slug(title)), str(len(titles))
        )
        places = dict(zip(self.tabs, st.tabs(list(self.tabs), **bound), strict=True))
        with places[opened], self.carrying_on():
            self.tabs[opened]()

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Say why a part cannot be shown, and go on to the controls that can mend it."""
        try:
            yield
        except Refusal as refusal:
            # The data panel has already said why readings cannot be reduced.
            if self.drawing and refusal.findings != self.work.refusal:
                place = self._columns[0] if self._columns else st
                place.html(showing.findings_html(refusal.findings))
