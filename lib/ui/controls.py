"""Controls whose values outlive their widgets: across tabs and pages, and in the address."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from ..display import shown_unit, unit_label
from ..examples import CATALOGUE
from .session import Session

T = TypeVar("T")
Key = TypeVar("Key", bound=str)


class Controls:
    """Values are kept as text, as in the address. While `drawing` is off they are only read."""

    def __init__(self, session: Session, lab: str) -> None:
        self.session, self.name, self.key = session, lab, session.key(lab)
        self.drawing = True
        self._opening: dict[str, str] = CATALOGUE.get(self.key, {}).get("settings", {})

    @property
    def settings(self) -> dict[str, str]:
        return self.session.settings.setdefault((self.name, self.key), {})

    def setting(self, name: str) -> str | None:
        return self.settings.get(name, self._opening.get(name))

    def set(self, name: str, value: str) -> None:
        self.settings[name] = value
        self.session.touched = True

    @contextmanager
    def hidden(self, hide: bool = True) -> Iterator[None]:
        before, self.drawing = self.drawing, self.drawing and not hide
        try:
            yield
        finally:
            self.drawing = before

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

    def choice(
        self,
        name: str,
        label: str,
        options: Mapping[Key, str],
        default: str = "",
        segments: bool = False,
    ) -> Key:
        """`segments` are labelled in Markdown, so they are never for a user's text."""
        wanted = (self.setting(name), default)
        value = next(
            (key for want in wanted for key in options if key == want), next(iter(options))
        )
        if self.drawing and len(options) > 1:
            bound = self.bind(name, value, lambda new: self.set(name, new))
            if segments:
                st.segmented_control(
                    label, options, format_func=options.__getitem__, required=True, **bound
                )
            else:
                st.selectbox(label, options, format_func=options.__getitem__, **bound)
        return value

    def pick(self, name: str, label: str, options: Mapping[T, str], default: int = 0) -> T:
        """One of some objects, remembered by its place among them."""
        places = {str(place): text for place, text in enumerate(options.values(), 1)}
        return list(options)[
            int(self.choice(name, label, places, str(default % len(places) + 1))) - 1
        ]

    def _number(self, name: str, default: float) -> float:
        try:
            value = float(self.setting(name) or default)
        except ValueError:
            return default
        return value if math.isfinite(value) and abs(value) < 1e12 else default

    def number(self, name: str, label: str, quantity: str, default: float) -> float:
        """Typed in the units on screen, and returned in SI."""
        value = self._number(name, default)
        if self.drawing:
            number_field(
                self, name, label, quantity, value, lambda new: self.set(name, f"{new:.10g}")
            )
        return value

    def slider(
        self, name: str, label: str, low: int, high: int, default: int, step: int = 1
    ) -> int:
        value = min(max(round(self._number(name, default)), low), high)
        if self.drawing and low < high:
            st.slider(
                label,
                low,
                high,
                step=step,
                **self.bind(name, value, lambda new: self.set(name, str(new))),
            )
        return value

    def toggle(self, name: str, label: str, default: bool = False) -> bool:
        value = bool(self._number(name, default))
        if self.drawing:
            st.toggle(label, **self.bind(name, value, lambda new: self.set(name, str(int(new)))))
        return value

    def text(self, name: str, label: str, default: str) -> str:
        value = self.setting(name) or default
        if self.drawing:
            st.text_input(
                label, max_chars=200, **self.bind(name, value, lambda new: self.set(name, new))
            )
        return value


def number_field(
    controls: Controls,
    name: str,
    label: str,
    quantity: str,
    value: float,
    store: Callable[[float], None],
) -> None:
    """A number in the units on screen; `value` and what `store` gets are in SI."""
    units = controls.session.units
    unit, words = shown_unit(quantity, units), unit_label(quantity, units)
    shown = float(f"{unit.from_si(value):.6g}")
    step = 10.0 ** (math.floor(math.log10(abs(shown))) - 1) if shown else 0.5
    bound = controls.bind(name, shown, lambda new: store(unit.to_si(new)), units)
    st.number_input(f"{label} ({words})" if words else label, step=step, format="%g", **bound)
