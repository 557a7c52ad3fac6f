"""Every acceptance case, through the command line."""

import csv
import re
import subprocess
import sys
import tomllib

import pytest

from lib.cli import main
from tests.support import CASES, ROOT, case_rows

FOLDERS = sorted(path.parent for path in CASES.rglob("case.toml"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_case(folder, capsys):
    case = tomllib.loads((folder / "case.toml").read_text())
    rig = ["--rig", str(folder / "rig.toml")] if (folder / "rig.toml").exists() else []
    status = main(["reduce", str(next(folder.glob("readings.*"))), *rig])
    printed = capsys.readouterr()
    level = "error" if "refused" in case else "warning"
    said = "\n".join(line for line in printed.err.splitlines() if line.startswith(level))
    assert status == (2 if "refused" in case else 0)
    assert all(re.match("(note|warning|error): ", line) for line in printed.err.splitlines())
    for pattern in case.get("refused", case.get("warns", [])):
        assert re.search(pattern, said, re.IGNORECASE)
    assert not (case.get("quiet") and said)
    if (folder / "expected.csv").exists():
        header, *rows = csv.reader(printed.out.splitlines())
        for row, wanted in zip(rows, case_rows(folder, "expected.csv"), strict=True):
            got = dict(zip((cell.split(" [")[0] for cell in header), row, strict=True))
            for name, want in wanted.items():
                if name in ("group", "configuration") or want == "empty":
                    assert got[name] == want.replace("empty", "")
                elif want:
                    tolerance = 5e-3 if name.endswith("_u") else case.get("tolerance", 2e-4)
                    assert float(got[name]) == pytest.approx(float(want), rel=tolerance), name


def test_the_module_runs_and_prints_the_documented_header():
    command = [sys.executable, "-m", "lib", "reduce", "tests/cases/methods/no_rig/readings.csv"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert ",flow [m^3/s],flow_u [m^3/s],head [m]," in run.stdout.splitlines()[0]
    assert run.stdout.splitlines()[1].split(",")[3] == "2850.0"


def test_a_missing_file_and_a_missing_sheet_are_refused(capsys):
    assert main(["reduce", "no such file.csv"]) == 2
    assert capsys.readouterr().err.startswith("error: cannot open no such file.csv")
    book = CASES / "as_saved/merged_header_workbook/readings.xlsx"
    assert main(["reduce", str(book), "--sheet", "Dta"]) == 2
    assert 'Did you mean "Data"?' in capsys.readouterr().err
