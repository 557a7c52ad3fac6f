"""Parts of a page that run in the browser. Each is a script and a style sheet beside its module."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import streamlit as st

from .session import Session


@cache
def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def mount(
    module: str,
    session: Session,
    key: str,
    data: Mapping[str, Any],
    **handlers: Callable[[Any], None],
) -> None:
    """A visitor's text goes only in `data`. A handler takes what the script sends by its name."""

    def handle(name: str) -> None:
        session.touched = True
        if (value := st.session_state[key].get(name)) is not None:
            handlers[name](value)

    path = Path(module)
    style = _source(Path(__file__).with_suffix(".css")) + _source(path.with_suffix(".css"))
    draw = st.components.v2.component(
        f"pumplab_{path.stem}", js=_source(path.with_suffix(".js")), css=style
    )
    callbacks: dict[str, Any] = {f"on_{name}_change": partial(handle, name) for name in handlers}
    draw(key=key, data=dict(data), **callbacks)
