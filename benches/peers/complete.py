"""The complete wavefield of a hammer blow by PyGRT's `greenfn`, beside wavetrain: whole processes, all cores."""

import subprocess
from pathlib import Path

import numpy as np
from common import ROOT, Array, Row, process_seconds, scratch, wavetrain, worst_misfit
from ground_motion import GRT

SCENE = ROOT / "tests" / "data" / "complete" / "hammer" / "scene.toml"
#: That scene's thickness, vp, vs, density, qp and qs, in SI units.
LAYERS = [
    [4, 400, 180, 1750, 40, 20],
    [8, 700, 280, 1850, 60, 30],
    [14, 1500, 420, 1950, 100, 50],
    [0, 2000, 700, 2100, 100, 50],
]
SAMPLES, DT = 500, 0.002
#: Hz: the scene's Ricker wavelet, and where its spectrum ends.
PEAK, HIGHEST = 25.0, 100.0
#: m.
NEAREST, FARTHEST = 1.0, 100.0
#: The 32-bit words before a SAC file's samples.
SAC_HEADER = 158
#: PyGRT's 1e-15 cm/dyne, in m/N.
FORCE_UNIT = 1e-12


def ricker_trace(green: Path) -> Array:
    """PyGRT's response to an impulse, convolved with the scene's wavelet."""
    impulse = np.fromfile(green, dtype="f4")[SAC_HEADER:]
    square = (np.pi * (PEAK * DT * np.arange(SAMPLES) - 1.5)) ** 2
    return np.asarray(np.convolve(impulse, (1 - 2 * square) * np.exp(-square))[:SAMPLES] * DT * FORCE_UNIT)


def compare(count: int) -> list[Row]:
    with scratch() as folder:
        np.savetxt(folder / "site", np.divide(LAYERS, [1000, 1000, 1000, 1000, 1, 1]), fmt="%g")
        np.savetxt(folder / "distances", np.linspace(NEAREST, FARTHEST, count) / 1000)
        arguments = f"greenfn -Msite -D0/0 -N{SAMPLES}/{DT} -H-1/{HIGHEST} -Rdistances -Ogreen -Gv -s"
        command = [GRT, *arguments.split()]
        theirs = process_seconds(
            lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True), folder / "green"
        )
        output = folder / "ours" / "zr.npy"

        def ours(*more: str) -> None:
            spread = f"receivers.distances={{first={NEAREST},last={FARTHEST},count={count}}}"
            keys = [spread, f"time.samples={SAMPLES}", "receivers.component=zr", *more]
            wavetrain("render", SCENE, *(f"--set={key}" for key in keys), "-o", output)

        seconds = process_seconds(ours, output.parent)

        # PyGRT's velocities hold at the last frequency that it computes.
        ours(f"medium.reference_frequency={HIGHEST}")
        greens = sorted((folder / "green").rglob("VFZ.sac"), key=lambda path: float(path.parent.name.split("_")[-1]))
        found = np.array([ricker_trace(path) for path in greens])
        truth = np.load(output)[::2]
        far = slice(count // 2, None)
        note = f"L2 difference {worst_misfit(found, truth):.0e}; {worst_misfit(found[far], truth[far]):.0e} beyond 50 m"

    job = f"complete wavefield, {count:,} distances"
    return [
        Row(job, "PyGRT `greenfn`", count / theirs, "distances/s", "PyGRT `greenfn`", note),
        Row(job, "wavetrain", count / seconds, "distances/s", "PyGRT `greenfn`", "measures its error too"),
    ]


def measure() -> list[Row]:
    return compare(1000) + compare(50)
