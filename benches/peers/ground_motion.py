"""A dense section of a soil site by PyGRT's modal sum, beside wavetrain: whole processes, one thread."""

import subprocess
from pathlib import Path

import numpy as np
import pygrt
from common import Row, best_seconds, scratch, wavetrain

GRT = str(Path(pygrt.__file__).parent / "C_extension" / "bin" / "grt")
#: Thickness, vp, vs, density, qp and qs, in SI units.
LAYERS = [
    [4, 400, 180, 1750, 100, 50],
    [8, 700, 280, 1850, 100, 50],
    [14, 1500, 420, 1950, 100, 50],
    [0, 2000, 700, 2100, 100, 50],
]
TRACES, SAMPLES, DT, HIGHEST = 10001, 1024, 0.002, 80.0
SCENE = f"""
units = "m"
method = "exact"
medium = {{ kind = "layers", layers = {LAYERS}, reference_frequency = 20 }}
source = {{ wavelet = "ricker", frequency = 20, band = [0, {HIGHEST}] }}
receivers = {{ distances = {{ first = 40, last = 200, count = {TRACES} }} }}
time = {{ dt = {DT}, samples = {SAMPLES} }}
"""


def measure() -> list[Row]:
    with scratch() as folder:
        (folder / "site.toml").write_text(SCENE)
        np.savetxt(folder / "site", np.divide(LAYERS, [1000, 1000, 1000, 1000, 1, 1]), fmt="%g")

        def grt(arguments: str) -> None:
            subprocess.run([GRT, *arguments.split(), "-P1"], cwd=folder, check=True, capture_output=True)

        def ours(*more: str) -> dict[str, float]:
            return dict(wavetrain("render", folder / "site.toml", "--threads", 1, "-o", folder / "z.npy", *more))

        roots = best_seconds(lambda: grt(f"eigenv -Msite -F0/{HIGHEST}/{1 / (DT * SAMPLES)} -SR -N -Croots.nc -s"))
        tables = best_seconds(lambda: ours("--set", "receivers.distances=[200]"))
        spread = f"-R0.04/0.2/{0.16 / (TRACES - 1)}"
        theirs = best_seconds(lambda: grt(f"modsum -Croots.nc -D0/0 -Ogreen {spread} -N -Gv"))
        if len(list((folder / "green").rglob("VFZ.sac"))) < TRACES - 1:
            raise RuntimeError("PyGRT computed another section")

        section = best_seconds(ours)
    return [
        Row("modal section", "PyGRT `modsum`", TRACES / theirs, "traces/s", "PyGRT `modsum`", "it writes R beside Z"),
        Row("modal section", "wavetrain", TRACES / section, "traces/s", "PyGRT `modsum`", "finds the modes too"),
        Row("modes of that site", "PyGRT `eigenv`", 1 / roots, "runs/s", "PyGRT `eigenv`"),
        Row("modes of that site", "wavetrain", 1 / tables, "runs/s", "PyGRT `eigenv`", "with tables and one trace"),
    ]
