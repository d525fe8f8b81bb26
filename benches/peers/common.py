"""What the peer benchmarks share: timing, and running wavetrain."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("WAVETRAIN", str(ROOT / "target" / "release" / "wavetrain"))

#: Seconds for which a run is repeated.
PATIENCE = 2.5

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


def best_seconds(run: Callable[[], object], tidy: Callable[[], object] = lambda: None) -> float:
    """The shortest time that `run` takes, once it has warmed up. `tidy` runs before it, untimed."""
    run()
    began, best = time.perf_counter(), float("inf")
    while time.perf_counter() - began < PATIENCE:
        tidy()
        start = time.perf_counter()
        run()
        best = min(best, time.perf_counter() - start)
    return best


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
