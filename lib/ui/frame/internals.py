"""Every use of Plotly's and Streamlit's private parts. Its tests fail if an upgrade moves them."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile


class FinishedFigure(go.Figure):  # type: ignore[misc]
    """A finished figure. Streamlit would validate and copy a dictionary on every rerun."""

    def __init__(self, specification: dict[str, Any]) -> None:
        self.__dict__["_specification"] = specification

    def to_dict(self) -> dict[str, Any]:
        specification: dict[str, Any] = self.__dict__["_specification"]
        return specification


def take_uploads(files: list[UploadedFile]) -> list[tuple[str, bytes]]:
    """Names and bytes. Streamlit would keep its own copy of each until the visitor leaves."""
    taken, context = [(file.name, file.getvalue()) for file in files], get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)
    return taken


def column_type(column: Mapping[str, Any]) -> str:
    """Such as "number" or "text", from what `st.column_config` makes."""
    return str(column["type_config"]["type"])
