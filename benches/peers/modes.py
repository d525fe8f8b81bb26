"""Phase velocities of Xia et al.'s (1999) six layers by disba, beside wavetrain, on one thread."""

import json
import os
import subprocess
from functools import partial

import numpy as np
from common import ROOT, Array, Row, best_seconds, scratch, wavetrain
from disba import PhaseDispersion

#: Thickness, vp, vs and density, in SI units.
XIA = np.array(
    [
        [2.0, 650, 194, 1820],
        [2.3, 750, 270, 1860],
        [2.5, 1400, 367, 1910],
        [2.8, 1800, 485, 1960],
        [3.2, 2150, 603, 2020],
        [0.0, 2800, 740, 2090],
    ]
)
FREQUENCIES = np.geomspace(5, 100, 60)


def by_disba(modes: int) -> list[Array]:
    """With its defaults. Each mode is a call of its own."""
    curves = PhaseDispersion(*(XIA.T / 1000))
    return [curves(1 / FREQUENCIES[::-1], mode=mode).velocity for mode in range(modes)]


def our_seconds(name: str) -> float:
    """The best sample of the criterion bench of this name."""
    command = ["cargo", "bench", "--quiet", "--bench", "library", "--", f"modes/{name}"]
    with scratch() as folder:
        environment = {**os.environ, "RAYON_NUM_THREADS": "1", "CRITERION_HOME": str(folder)}
        subprocess.run(command, cwd=ROOT, env=environment, check=True, capture_output=True)
        samples = json.loads((folder / "modes" / name / "new" / "sample.json").read_text())
    return float(np.min(np.divide(samples["times"], samples["iters"]))) / 1e9


def difference_from_disba() -> float:
    with scratch() as folder:
        np.savetxt(folder / "xia.txt", XIA)
        listed = ",".join(map(str, FREQUENCIES))
        wavetrain("dispersion", folder / "xia.txt", "--modes", 1, "--frequencies", listed, "-o", folder / "curve.csv")
        ours = np.genfromtxt(folder / "curve.csv", delimiter=",", skip_header=1, usecols=(3,))
    return float(np.max(np.abs(1000 * by_disba(1)[0][::-1] / ours - 1)))


def measure() -> list[Row]:
    rows, note = [], f"max difference {difference_from_disba():.0e}"
    for modes, job in ((1, "fundamental, 6 layers"), (5, "five modes, 6 layers")):
        theirs, ours = best_seconds(partial(by_disba, modes)), our_seconds(f"{modes}_of_6_layers")
        rows.append(Row(job, "disba", 1 / theirs, "models/s", "disba", note if modes == 1 else ""))
        rows.append(Row(job, "wavetrain", 1 / ours, "models/s", "disba"))
    for layers in (51, 501):
        rate = 1 / our_seconds(f"1_of_{layers}_layers")
        rows.append(Row(f"fundamental, {layers} layers", "wavetrain", rate, "models/s", ""))
    return rows
