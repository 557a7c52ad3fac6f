"""The manual's examples work, and its links lead somewhere."""

import doctest
import re

import pytest

import lib
from lib.analysis.system import build_system, fluid_of
from lib.physics.fittings import FITTINGS, MATERIALS
from lib.quantities import INPUTS
from lib.rig.file import parse_rig
from tests.support import ROOT, reduce

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize("page", ["docs/library.md", "tests/stored/library_first_release.md"])
def test_the_notebook_examples_of_today_and_as_first_released(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert outcome.attempted > 15 and not outcome.failed


def test_the_rig_and_sheet_examples():
    bench, system = map(parse_rig, blocks("rigs.md", "toml"))
    assert bench.layout.header_row == 4
    assert build_system(system.system, fluid_of())(0.0) == 8
    assert reduce(blocks("files.md", "csv")[0]).has("efficiency")


def test_every_input_fitting_and_material_is_documented():
    page = (DOCS / "rigs.md").read_text(encoding="utf-8")
    assert not [name for name in (*INPUTS, *FITTINGS, *MATERIALS) if f"`{name}`" not in page]


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert not [target for target in targets if not (page.parent / target).exists()]


def test_every_public_name_is_documented():
    page = (DOCS / "library.md").read_text(encoding="utf-8")
    assert not [name for name in lib.__all__ if not re.search(rf"(`|lib\.){name}\b", page)]
