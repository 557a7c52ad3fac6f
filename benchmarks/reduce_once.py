"""Reduce one file in a process of its own, and print what that took as JSON."""

import json
import resource
import sys
import time
from pathlib import Path

from lib.export.saved_work import is_saved_work, open_work
from lib.work import Work

from .sheets import logger_sheet


def _peak_bytes() -> int:
    # On Linux `ru_maxrss` starts from the parent's size, which would hide a small file's peak.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # in bytes on macOS


def main(path: Path) -> None:
    # Imports and unit tables load on first use; a running server has already paid for them.
    Work("small.csv", logger_sheet(20, 5)).reduction  # noqa: B018
    before = _peak_bytes()
    data, started = path.read_bytes(), time.perf_counter()
    work = open_work(data)[0] if is_saved_work(path.name, data) else Work(path.name, data)
    refusal = " ".join(finding.what for finding in work.refusal)
    points = 0 if refusal else len(work.reduction.points)
    seconds = time.perf_counter() - started
    outcome = {"seconds": seconds, "before": before, "peak": _peak_bytes()}
    print(json.dumps(outcome | {"points": points, "refusal": refusal}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
