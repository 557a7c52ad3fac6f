"""Data flows one way, and only the interface knows Streamlit."""

import ast

import pytest

from tests.support import ROOT

AFTER_INTAKE = {"analysis", "charts", "views", "export", "ui", "streamlit"}
FORBIDDEN = {
    "units": {"rig", "physics", "intake", *AFTER_INTAKE},
    "physics": {"rig", "intake", "pandas", *AFTER_INTAKE},
    "rig": {"intake", *AFTER_INTAKE},
    "intake": AFTER_INTAKE,
    "intake/cells": {"guess", "plan", "apply", "rig", "quantities"},
    "analysis": {"charts", "views", "export", "ui", "streamlit"},
    "charts": {"views", "export", "ui", "streamlit"},
    "views": {"export", "ui", "streamlit"},
    "export": {"ui", "streamlit"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield (node.module or "").split(".")[0]
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_nothing_downstream(layer):
    paths = list((ROOT / "lib" / layer).rglob("*.py"))
    assert paths
    for path in paths:
        assert not FORBIDDEN[layer] & set(imported(path)), path


def test_applying_a_plan_never_guesses():
    for name in ("plan", "apply", "table", "columns", "readings"):
        assert "guess" not in set(imported(ROOT / "lib" / "intake" / f"{name}.py")), name


def test_the_library_never_imports_itself_by_name_as_it_is_installed_under_another():
    for path in (ROOT / "lib").rglob("*.py"):
        assert "lib" not in set(imported(path)), path
        if path.parent.name == "lib" and path.name != "cli.py":
            assert "streamlit" not in set(imported(path)), path
