"""What the peer benchmarks share: timing, and running wavetrain."""

import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("WAVETRAIN", str(ROOT / "target" / "release" / "wavetrain"))

#: Seconds for which a run is repeated.
PATIENCE = 2.5
#: A whole process runs at least this often.
PROCESS_RUNS = 3

Array = NDArray[Any]


@dataclass
class Row:
    """One line of the performance table."""

    job: str
    program: str
    rate: float
    unit: str
    #: The program of the same job that the rate is compared with.
    peer: str
    note: str = ""


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def warm_seconds(run: Callable[[], object], tidy: Callable[[], object], least_runs: int) -> list[float]:
    """The times that `run` takes, once it has warmed up. `tidy` runs before it, untimed."""
    run()
    began = time.perf_counter()
    times: list[float] = []
    while len(times) < least_runs or time.perf_counter() - began < PATIENCE:
        tidy()
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return times


def best_seconds(run: Callable[[], object], tidy: Callable[[], object] = lambda: None) -> float:
    return min(warm_seconds(run, tidy, 1))


def process_seconds(run: Callable[[], object], outputs: Path) -> float:
    """The median time of a whole process, which finds its folder `outputs` empty each time."""

    def tidy() -> None:
        shutil.rmtree(outputs, ignore_errors=True)
        outputs.mkdir()

    tidy()
    return median(warm_seconds(run, tidy, PROCESS_RUNS))


def wavetrain(*arguments: object) -> Any:
    """Runs the program, and returns its JSON."""
    command = [PROGRAM, *map(str, arguments), "--json", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)


def worst_misfit(found: Array, truth: Array) -> float:
    """The greatest relative L2 difference of any trace."""
    return float(np.max(np.linalg.norm(found - truth, axis=-1) / np.linalg.norm(truth, axis=-1)))
