"""A dense section of a soil site by PyGRT's modal sum, beside wavetrain: whole processes, one thread."""

import subprocess
from pathlib import Path

import numpy as np
import pygrt
from common import Row, process_seconds, scratch, wavetrain

GRT = str(Path(pygrt.__file__).parent / "C_extension" / "bin" / "grt")
#: Thickness, vp, vs, density, qp and qs, in SI units.
LAYERS = [
    [4, 400, 180, 1750, 100, 50],
    [8, 700, 280, 1850, 100, 50],
    [14, 1500, 420, 1950, 100, 50],
    [0, 2000, 700, 2100, 100, 50],
]
SAMPLES, DT, HIGHEST = 1024, 0.002, 80.0
#: m.
NEAREST, FARTHEST = 40, 200
#: PyGRT writes a folder for each distance, and is slower for each when there are many.
COUNTS = [2001, 10001]
#: PyGRT cannot leave out R, so both programs write Z and R.
SCENE = f"""
units = "m"
method = "exact"
medium = {{ kind = "layers", layers = {LAYERS}, reference_frequency = 20 }}
source = {{ wavelet = "ricker", frequency = 20, band = [0, {HIGHEST}] }}
receivers = {{ distances = [{FARTHEST}], component = "zr" }}
time = {{ dt = {DT}, samples = {SAMPLES} }}
"""


def grt_seconds(folder: Path, arguments: str) -> float:
    command = [GRT, *arguments.split(), "-P1"]
    return process_seconds(
        lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True), folder / "green"
    )


def our_seconds(folder: Path, *more: str) -> float:
    output = folder / "ours" / "zr.npy"
    arguments = ["render", folder / "site.toml", "--threads", 1, "-o", output, *more]
    return process_seconds(lambda: wavetrain(*arguments), output.parent)


def section(folder: Path, count: int) -> list[Row]:
    step = (FARTHEST - NEAREST) / (count - 1)
    kilometres = "/".join(str(length / 1000) for length in (NEAREST, FARTHEST, step))
    theirs = grt_seconds(folder, f"modsum -Croots.nc -D0/0 -Ogreen -R{kilometres} -N -Gv")
    if len(list((folder / "green").rglob("VFZ.sac"))) < count - 1:
        raise RuntimeError("PyGRT computed another section")
    ours = our_seconds(folder, f"--set=receivers.distances={{first={NEAREST},last={FARTHEST},count={count}}}")

    job, peer = f"modal section, {count:,} distances", "PyGRT `modsum`"
    return [
        Row(job, peer, count / theirs, "distances/s", peer, "from modes that it has found before"),
        Row(job, "wavetrain", count / ours, "distances/s", peer, "finds the modes too"),
    ]


def measure() -> list[Row]:
    with scratch() as folder:
        (folder / "site.toml").write_text(SCENE)
        np.savetxt(folder / "site", np.divide(LAYERS, [1000, 1000, 1000, 1000, 1, 1]), fmt="%g")
        roots = grt_seconds(folder, f"eigenv -Msite -F0/{HIGHEST}/{1 / (DT * SAMPLES)} -SR -N -Croots.nc -s")
        tables = our_seconds(folder)
        sections = [row for count in COUNTS for row in section(folder, count)]
    return [
        *sections,
        Row("modes of that site", "PyGRT `eigenv`", 1 / roots, "runs/s", "PyGRT `eigenv`"),
        Row("modes of that site", "wavetrain", 1 / tables, "runs/s", "PyGRT `eigenv`", "with one receiver's traces"),
    ]
