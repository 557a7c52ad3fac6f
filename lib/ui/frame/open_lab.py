"""A lab as one visitor has it open: their work, its settings, and the way to change either."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ...display import Units
from ...examples import CATALOGUE
from ...reduction.record import Reduction
from ...views.catalogue import LABS
from ...views.shared.lab import Subject
from ...work import Work
from .session import Session


class OpenLab:
    def __init__(self, session: Session, name: str) -> None:
        self.session, self.name, self.key, self.info = session, name, session.key(name), LABS[name]
        self._opening: dict[str, str] = CATALOGUE.get(self.key, {}).get("settings", {})

    @property
    def work(self) -> Work:
        return self.session.work(self.key)

    @property
    def reduction(self) -> Reduction:
        return self.work.reduction

    @property
    def units(self) -> Units:
        return self.session.units

    @property
    def subject(self) -> Subject:
        """With an example's companion, and the visitor's other pump tests."""
        keys = [self._opening.get("single"), *self.session.own("centrifugal")]
        others = tuple(self.session.work(key) for key in keys if key and key != self.key)
        return Subject(self.work, self.units, others)

    @property
    def texts(self) -> dict[str, str]:
        """The settings as the address holds them, so that they outlive their widgets."""
        return self._opening | self.session.settings.get((self.name, self.key), {})

    def set(self, name: str, text: str) -> None:
        self.session.settings.setdefault((self.name, self.key), {})[name] = text
        self.session.touched = True

    def change(self, **changes: Any) -> None:
        self.session.touched = True
        self.session.put(self.key, self.work.changed(**changes))
        if "rig" in changes and self.key not in CATALOGUE:
            self.session.rigs[self.info.kind] = changes["rig"]

    def open_working(self, number: int) -> None:
        self.set("point", str(number))
        self.set("of", "readings")
        self.set("tab", "working")

    def bind(
        self, name: str, shown: object, store: Callable[[Any], None], variant: str = ""
    ) -> dict[str, Any]:
        """Arguments for a widget that shows a value and hands a new one to `store`."""
        key = f"{self.name}-{self.key}-{name}{variant}"
        if key not in st.session_state or st.session_state[key] != shown:
            st.session_state[key] = shown

        def changed() -> None:
            self.session.touched = True
            if st.session_state.get(key) is not None:
                store(st.session_state[key])

        return {"key": key, "on_change": changed}
