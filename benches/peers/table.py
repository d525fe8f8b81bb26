"""`table.py measure MODULE...` prints rows of the performance table; `table.py write` puts them in the docs."""

import importlib
import os
import platform
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path

from common import ROOT, Row, wavetrain

PAGE = ROOT / "docs" / "performance.md"
HEAD = "| job | program | rate | × peer | note |\n|---|---|--:|--:|---|\n"


def three_digits(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def line(row: Row, rows: list[Row]) -> str:
    peers = [each for each in rows if each.program == row.peer]
    peer = next((each for each in peers if each.job == row.job), peers[0] if peers else None)
    ratio = three_digits(row.rate / peer.rate) if peer else ""
    return f"| {row.job} | {row.program} | {three_digits(row.rate)} {row.unit} | {ratio} | {row.note} |"


def hardware() -> str:
    description = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", description.read_text()) if description.exists() else None
    results = wavetrain("bench", "menke")["results"]
    devices = "; ".join(f"`{result['backend']}` is {result['device']}" for result in results[:2])
    return f"Hardware: {named[1] if named else platform.processor()}, {os.cpu_count()} cores. {devices}."


def main() -> None:
    if sys.argv[1] == "write":
        before, _, after = PAGE.read_text().split("<!-- table -->")
        PAGE.write_text(f"{before}<!-- table -->\n{hardware()}\n\n{HEAD}{sys.stdin.read()}<!-- table -->{after}")
        return
    for name in sys.argv[2:]:
        with redirect_stdout(sys.stderr):
            rows = importlib.import_module(name).measure()
        print("\n".join(line(row, rows) for row in rows), flush=True)


if __name__ == "__main__":
    main()
