"""The servers under test, and what they use."""

import sys
from contextlib import AbstractContextManager
from pathlib import Path

import psutil

from scripts.browser import ROOT, Server, serve

_STREAMLIT = [sys.executable, "-m", "streamlit", "run"]


def serve_app(*options: str) -> AbstractContextManager[Server]:
    return serve([*_STREAMLIT, "streamlit_app.py", *options], ROOT)


def serve_floor(*options: str) -> AbstractContextManager[Server]:
    """Run from its own folder, where the app's settings do not reach it."""
    # The app watches no files either, and a watcher would only flatter it by slowing the floor.
    quiet = ["--browser.gatherUsageStats=false", "--server.fileWatcherType=none"]
    return serve([*_STREAMLIT, "app.py", *quiet, *options], Path(__file__).with_name("floor"))


def cpu_seconds(server: Server) -> float:
    times = psutil.Process(server.pid).cpu_times()
    return float(times.user + times.system)


def resident_bytes(server: Server) -> int:
    return int(psutil.Process(server.pid).memory_info().rss)
