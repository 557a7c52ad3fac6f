"""The tabs that every lab has for its results, their working and their uncertainty."""

import pandas as pd
import streamlit as st

from ..analysis.budget import budget
from ..analysis.record import Point
from ..export.latex import working_latex
from ..export.plain_csv import results_csv
from ..findings import Refusal
from ..quantities import quantity
from ..views import results
from ..views.view import View
from .lab import Lab
from .rig_form import METHODS, rig_choice


def results_tab(lab: Lab) -> None:
    reduction, units, credit = lab.reduction, lab.units, lab.work.credit
    if not lab.drawing:
        lab.show(results.results_view, reduction)
        return
    table = lab.session.remember(results.results_view, reduction, units).tables[0]
    key = f"results-{lab.key}"

    def selected() -> None:
        cells = st.session_state[key]["selection"]["rows"]
        if cells:
            lab.open_working(cells[0] + 1)

    st.caption("Each value is ± its 95 % limit. Tick a row to see how it was worked out.")
    frame = pd.DataFrame(table.rows, columns=table.header)
    height = 35 * min(len(frame), 12) + 38
    st.dataframe(
        frame,
        height=height,
        hide_index=True,
        key=key,
        on_select=selected,
        selection_mode="single-row",
        alt=table.title,
    )
    st.download_button(
        "Download the results as CSV",
        lambda: results_csv(reduction, units, credit).encode("utf-8-sig"),
        "results.csv",
        "text/csv",
        on_click="ignore",
    )


def pick_point(lab: Lab) -> Point:
    reduction = lab.reduction
    return lab.pick("point", "Point", lab.session.remember(results.point_names, reduction))


def _result_names(lab: Lab, point: Point) -> dict[str, str]:
    names = {
        name: quantity(name).label
        for name in results.result_names(lab.reduction)
        if point.has(name)
    }
    if not names:
        raise Refusal(
            lab.reduction.place(point),
            "nothing could be worked out for this point.",
            "Check its readings.",
        )
    return names


def working_tab(lab: Lab) -> None:
    with lab.side():
        point = pick_point(lab)
        name = lab.choice("steps", "Steps for", {"all": "Every result"} | _result_names(lab, point))
    offer_latex(
        lab, lab.show(results.working_view, lab.reduction, point, None if name == "all" else name)
    )


def offer_latex(lab: Lab, view: View) -> None:
    with lab.side(), lab.fold("Copy the LaTeX"):
        if lab.drawing:
            st.code(
                "% Simulated data\n" * lab.work.simulated + working_latex(view.working),
                "latex",
                height=360,
            )


def uncertainty_tab(lab: Lab) -> None:
    with lab.side():
        point = pick_point(lab)
        name = lab.choice("result", "Result", _result_names(lab, point), "flow")
        rig_choice(lab, "uncertainty", "Method", METHODS)
        shares = budget(point[name])
        trials, instrument, factor = None, "", 1.0
        with lab.fold("What if"):
            taken = max((len(reading.trials) for reading in point.readings.values()), default=1)
            if taken > 1:
                trials = lab.slider("trials", "Trials", 2, max(30, 2 * taken), taken)
                trials = None if trials == taken else trials
            if shares:
                instrument = lab.choice(
                    "improved", "A better instrument for", {s.instrument: s.label for s in shares}
                )
                factor = lab.slider("errors", "Its errors, % of now", 0, 100, 100, 5) / 100
        drawn = lab.toggle("monte_carlo", "Check by Monte Carlo")
    lab.show(results.point_budget_view, point, name, trials, instrument, factor)
    if not lab.drawing:  # a report wants the budget of each main result
        for other in ("flow", "head", lab.reduction.efficiency_name, "friction_factor"):
            if other and other != name and point.has(other):
                lab.show(results.point_budget_view, point, other, None, "", 1.0)
    if drawn:
        lab.show(results.monte_carlo_view, point, name)
