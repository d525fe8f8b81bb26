"""Runs the trials of the limits on Linux, and prints a row for each.

The status is 1 if any of them ends otherwise than it should.
"""

import argparse
import fnmatch
import re
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from inputs import RECORDS, TEXTS
from trials import TRIALS, Trial

# Bytes of address space: what `ulimit -v 4000000` allows.
CAP = 4_000_000 * 1024
# Seconds between looks at a running program.
POLL = 0.02
# A stopped job has levelled if its peak grew by less than this in the last third of its time, KiB.
LEVEL_GROWTH = 20_000
OUTCOMES = {0: "done", 2: "refused"}
RELEASE = Path(__file__).resolve().parents[2] / "target/release/wavetrain"


@dataclass
class Measured:
    outcome: str
    seconds: float
    resident_kib: int
    address_kib: int
    message: str


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def peak_kib(process: int, field: str) -> int:
    """A peak that the kernel keeps, or 0 once the process has ended."""
    found = re.search(rf"^{field}:\s*(\d+)", Path(f"/proc/{process}/status").read_text(), re.MULTILINE)
    return int(found[1]) if found else 0


def watch(command: list[str], folder: Path, patience: float) -> Measured:
    """Runs a command under the cap, and stops it after `patience` seconds."""
    errors = folder / "errors"
    with errors.open("w") as log:
        child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log, preexec_fn=cap_memory)

    began = time.monotonic()
    resident = address = earlier = 0
    while child.poll() is None and time.monotonic() - began < patience:
        resident = max(resident, peak_kib(child.pid, "VmHWM"))
        address = max(address, peak_kib(child.pid, "VmPeak"))
        if time.monotonic() - began < patience * 2 / 3:
            earlier = resident
        time.sleep(POLL)
    seconds = time.monotonic() - began

    if child.returncode is None:
        child.terminate()
        child.wait()
        outcome = "level" if resident - earlier < LEVEL_GROWTH else "growing"
    else:
        outcome = OUTCOMES.get(child.returncode, f"status {child.returncode}")
    faults = [line for line in errors.read_text().splitlines() if re.match("error|memory|thread", line)]
    return Measured(outcome, seconds, resident, address, "".join(faults[:1]))


def attempt(trial: Trial, program: Path, slowness: float) -> Measured:
    """Makes the files that the trial names, in a folder that goes with all its outputs."""
    arguments = shlex.split(trial.arguments)
    with tempfile.TemporaryDirectory(prefix="wavetrain-limits-") as name:
        folder = Path(name)
        for file in {argument.rpartition("=")[2] for argument in arguments}:
            if file in TEXTS:
                (folder / file).write_text(TEXTS[file]())
            if file in RECORDS:
                subprocess.run([program, *shlex.split(RECORDS[file]), "-q", "-o", file], cwd=folder, check=True)
        return watch([str(program), *arguments], folder, slowness * trial.patience)


def main() -> int:
    parser = argparse.ArgumentParser(prog="benches/limits/run", description=__doc__)
    parser.add_argument("names", nargs="*", default=["*"], help="trials, as in orbits or 'masw-*' [default: all]")
    parser.add_argument("--program", type=Path, default=RELEASE, help="[default: the release build]")
    parser.add_argument("--slowness", type=float, default=1.0, help="wait this many times longer for each trial")
    parser.add_argument("--list", action="store_true", help="print the trials' commands, and run none")
    options = parser.parse_args()

    chosen = [trial for trial in TRIALS if any(fnmatch.fnmatch(trial.name, name) for name in options.names)]
    if not chosen:
        parser.error("no trial has such a name; see --list")
    if options.list:
        print("\n".join(f"{trial.name:24} wavetrain {trial.arguments}" for trial in chosen))
        return 0
    if not options.program.is_file():
        parser.error(f"there is no {options.program}; run `cargo build --release`, or give --program")

    print(f"{'trial':24} {'outcome':10} {'seconds':>7} {'resident MB':>11} {'address MB':>10}")
    failures = 0
    for trial in chosen:
        found = attempt(trial, options.program.resolve(), options.slowness)
        resident, address = (round(kib * 1024 / 1e6) for kib in (found.resident_kib, found.address_kib))
        row = f"{trial.name:24} {found.outcome:10} {found.seconds:7.1f} {resident:11} {address:10}"
        if found.outcome not in trial.outcomes:
            failures += 1
            row += f"  FAILED {found.message}"
        print(row, flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
