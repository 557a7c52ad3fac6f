"""A form for one reading at a time, made for a phone at the bench."""

import zlib
from typing import Any

import streamlit as st

from ...quantities import LABELS
from ...views.data.entry import next_entry, points_so_far, with_entry
from ..frame.component import mount
from ..frame.open_lab import OpenLab
from ..frame.plot import draw_chart

_LONGEST = 60


def draw_entry(lab: OpenLab) -> None:
    table, entry = lab.work.table, next_entry(lab.work)
    stamp = f"{lab.key}-{entry.row}-{zlib.crc32(repr(entry.fields).encode())}"

    def add(sent: dict[str, Any]) -> None:
        if sent["stamp"] == stamp:  # or else it is a second tap on a reading already added
            texts = [str(text).strip()[:_LONGEST] for text in sent["texts"]]
            lab.session.revision += 1
            lab.change(
                edited=with_entry(table, entry.row, dict(zip(entry.fields, texts, strict=True)))
            )

    fields = [
        {
            "label": table.headers[at],
            "text": text,
            "numeric": table.meanings[at].quantity not in LABELS,
        }
        for at, text in entry.fields.items()
    ]
    data = {
        "stamp": stamp,
        "title": f"Reading {entry.row + 1}",
        "note": entry.note,
        "fields": fields,
    }
    form, chart = st.columns([2, 3], gap="medium")
    with form:
        mount(__file__, lab.session, f"entry-{lab.key}", data, reading=add)
    if not lab.work.refusal:
        with chart:
            drawn = points_so_far(lab.reduction, lab.units)
            draw_chart(drawn, "screen", lab.work.simulated, "entry-chart")
