"""The app outside its checkout: from a wheel, from a git URL, and from requirements.txt alone."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

from lib.views.catalogue import PAGES
from scripts.browser import serve
from tests.support import CASES, ROOT

pytestmark = pytest.mark.install
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
PROJECT = (
    "installed",
    "lib",
    "pages",
    "datasets",
    ".streamlit",
    "streamlit_app.py",
    "pyproject.toml",
    "requirements.txt",
    "README.md",
    "LICENSE",
)


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def checkout(tmp_path):
    copy = tmp_path / "checkout"
    copy.mkdir()
    for name in PROJECT:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, copy)
    return copy


def newest_python():
    found = [*Path.home().glob(".pyenv/versions/3.*/bin/python")]
    found += [Path(path) for minor in range(11, 20) if (path := shutil.which(f"python3.{minor}"))]
    versions = {Path(sys.executable): sys.version_info[:2]}
    for path in found:
        said = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
        if version := re.fullmatch(r"Python (\d+)\.(\d+)\.\d+\s*", said):
            versions[path] = int(version[1]), int(version[2])
    return max(versions, key=versions.get)


def every_page_draws(visit, server):
    for info in PAGES:
        app = visit(info.page, server.url)
        app.page.wait_for_selector(".lab-plot .point", state="attached", timeout=60_000)
        colour = app.page.locator("[role=tab][aria-selected=true] p").evaluate(
            "e => getComputedStyle(e).color"
        )
        assert colour == "rgb(21, 101, 160)"  # the theme came along
        app.page.goto("about:blank")


def test_a_wheel_and_a_git_url_install_and_run_outside_the_checkout(visit, checkout, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "clean")
    tools = tmp_path / "clean" / SCRIPTS
    run("git", "init", "-q", cwd=checkout)
    run("git", "add", ".", cwd=checkout)
    run(
        "git",
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-qm",
        "Copy",
        cwd=checkout,
    )
    run(tools / "pip", "wheel", "--no-deps", "-w", tmp_path, checkout)
    (wheel,) = tmp_path.glob("pumplab-*.whl")
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"pumplab"}
    sheet = CASES / "methods/no_rig/readings.csv"
    for source in (wheel, f"git+{checkout.as_uri()}"):
        run(tools / "pip", "install", "-c", ROOT / "requirements.txt", source)
        printed = run(tools / "pumplab", "reduce", sheet, cwd=tmp_path)
        assert ",20.1755" in printed.splitlines()[1]
        call = f"import pumplab; print(pumplab.reduce({str(sheet)!r}).to_frame()['head [m]'][0])"
        assert run(tools / "python", "-c", call, cwd=tmp_path).startswith("20.1755")
        assert run(tools / "python", "-c", "from pumplab.lib.work import Work", cwd=tmp_path) == ""
        with serve([str(tools / "pumplab")], tmp_path) as server:
            every_page_draws(visit, server)
        run(tools / "pip", "uninstall", "-y", "pumplab")


def test_the_newest_python_runs_a_read_only_checkout_from_requirements_alone(
    visit, checkout, tmp_path
):
    run(newest_python(), "-m", "venv", tmp_path / "clean")
    python = tmp_path / "clean" / SCRIPTS / "python"
    run(python, "-m", "pip", "install", "-r", checkout / "requirements.txt")
    before = {path: path.stat().st_mtime for path in checkout.rglob("*")}
    for path in [checkout, *before]:
        path.chmod(path.stat().st_mode & 0o555)
    try:
        with serve(
            [str(python), "-B", "-m", "streamlit", "run", "streamlit_app.py"], checkout
        ) as server:
            every_page_draws(visit, server)
    finally:
        for path in [checkout, *before]:
            path.chmod(path.stat().st_mode | 0o200)
    # Root may write in spite of the modes, so check too that nothing was written.
    assert {path: path.stat().st_mtime for path in checkout.rglob("*")} == before


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="NumPy 2.0 has no wheel for this Python")
def test_the_lowest_version_of_every_requirement_serves(tmp_path):
    """The manual's examples, the acceptance cases, the exports and every page."""
    ranges = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lowest = [requirement.split(",")[0].replace(">=", "==") for requirement in ranges]
    run(sys.executable, "-m", "venv", tmp_path / "clean")
    python = tmp_path / "clean" / SCRIPTS / "python"
    run(python, "-m", "pip", "install", *lowest, "pytest", "hypothesis", "python-calamine")
    tests = ["test_docs.py", "test_cases.py", "export", "ui/test_pages.py", "ui/test_internals.py"]
    run(
        python,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        *(f"tests/{t}" for t in tests),
        cwd=ROOT,
    )
