"""Widgets as the light client sees them: read from the server's messages, and sent back."""

from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.Delta_pb2 import Delta
from streamlit.proto.WidgetStates_pb2 import WidgetState

Value = bool | float | str
TABS = "tabs"  # stands in for the label that a row of tabs lacks
_KINDS = ("checkbox", "number_input", "slider", "selectbox", "button_group", "file_uploader")


@dataclass
class Widget:
    kind: str
    id: str
    value: Value | None
    options: list[str] = field(default_factory=list)
    step: float = 0.0
    highest: float = float("inf")
    fragment: str = ""  # the part of the page that it reruns, if not the whole
    opening: int = 0  # the open tab's place, which arrives before the tabs' labels do

    def state(self) -> WidgetState:
        values: dict[str, dict[str, Any]] = {
            "checkbox": {"bool_value": self.value},
            "number_input": {"double_value": self.value},
            "slider": {"double_array_value": {"data": [self.value]}},
            "button_group": {"string_array_value": {"data": [self.value]}},
        }
        return WidgetState(id=self.id, **values.get(self.kind, {"string_value": self.value}))

    def next_value(self) -> Value:
        """One step on: the other way, the next option, or a slightly different number."""
        if isinstance(self.value, bool):
            return not self.value
        if isinstance(self.value, str):
            return self.options[(self.options.index(self.value) + 1) % len(self.options)]
        value = self.value or 0.0
        return value + self.step if value + self.step <= self.highest else value - self.step


def read_widget(delta: Delta, widgets: dict[str, Widget], before: dict[str, Widget]) -> None:
    """Add the delta's widget, if it has one, by label. `before` holds the last run's, by id."""
    block, kind = delta.add_block, delta.new_element.WhichOneof("type")
    if block.HasField("tab_container"):
        tabs = block.tab_container
        widgets[TABS] = Widget(TABS, tabs.id, None, opening=tabs.default_tab_index)
        widgets[TABS].fragment = delta.fragment_id
    elif block.HasField("tab"):
        row = widgets[TABS]
        if len(row.options) == row.opening:
            row.value = block.tab.label
        row.options.append(block.tab.label)
    elif kind in _KINDS:
        element = getattr(delta.new_element, kind)
        widget = _widget(kind, element)
        widget.fragment = delta.fragment_id
        if element.id in before and not getattr(element, "set_value", False):
            widget.value = before[element.id].value
        widgets[element.label] = widget


def _widget(kind: str, element: Any) -> Widget:
    if kind == "file_uploader":
        return Widget(kind, element.id, None)
    if kind == "selectbox":
        options = list(element.options)
        chosen = element.raw_value if element.set_value else options[element.default]
        return Widget(kind, element.id, chosen, options)
    if kind == "button_group":
        options = [option.content for option in element.options]
        values = element.raw_values if element.set_value else [options[i] for i in element.default]
        return Widget(kind, element.id, next(iter(values), None), options)
    value = element.value if element.set_value else element.default
    if kind == "slider":
        return Widget(kind, element.id, value[0], step=element.step, highest=element.max)
    return Widget(kind, element.id, value, step=getattr(element, "step", 0.0))
