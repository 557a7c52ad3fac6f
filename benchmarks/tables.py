"""Figures as Markdown."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import psutil

from lib.intake.limits import MEGABYTE


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    memory = psutil.virtual_memory().total / MEGABYTE / 1024
    return (
        f"Hardware: {processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}. "
        f"Python {platform.python_version()}, Streamlit {version('streamlit')}, "
        f"Plotly {version('plotly')}. Load average at the start: {psutil.getloadavg()[0]:.1f}."
    )


def table(title: str, remark: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]
    return "\n".join([f"### {title}", "", remark, "", *lines])


def verdict(met: bool) -> str:
    return "met" if met else "short"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f} ms"


def megabytes(size: float) -> str:
    return f"{size / MEGABYTE:,.0f} MB"


AGAINST_FLOOR = ("time", "floor", "ratio", "target", "result")


def against_floor(seconds: float, floor: float, target: float) -> list[str]:
    ratio = seconds / floor
    figures = [milliseconds(seconds), milliseconds(floor), f"{ratio:.2f}", f"≤ {target:g}"]
    return [*figures, verdict(ratio <= target)]
