"""The phase-shift image by swprocess and MASWavesPy, and inversion by evodcinv, beside wavetrain."""

import time
from pathlib import Path

import numpy as np
import swprocess
from common import Row, best_seconds, scratch, wavetrain
from evodcinv import Curve, EarthModel, Layer
from maswavespy.cy_dispersion_imaging import dispersion_imaging_cy
from swprocess.wavefieldtransforms import PhaseShift

TRACES, FIRST, SPACING, DT, SAMPLES = 24, 10.0, 2.0, 0.001, 1500
VELOCITIES = np.arange(80.0, 801.0)
LAYERS = 5


def images(shot: Path) -> list[Row]:
    """On one thread, at every frequency up to Nyquist's, since MASWavesPy computes them all."""
    traces = np.load(shot).astype(float)
    sensors = [swprocess.Sensor1C(trace, DT, FIRST + SPACING * i, 0, 0) for i, trace in enumerate(traces)]
    array = swprocess.Array1D(sensors, swprocess.Source(0, 0, 0))
    settings = {"fmin": 0.5, "fmax": 499.5}
    frequencies, theirs = PhaseShift.transform(array, VELOCITIES, settings)
    grid = (TRACES, SPACING, FIRST, 1 / DT, VELOCITIES[0], VELOCITIES[-1], 1.0)
    columns = np.ascontiguousarray(traces.T)
    cells = dispersion_imaging_cy(columns, *grid)[2].size
    rates = {
        "swprocess": theirs.size / best_seconds(lambda: PhaseShift.transform(array, VELOCITIES, settings)),
        "MASWavesPy": cells / best_seconds(lambda: dispersion_imaging_cy(columns, *grid)),
    }
    faster = max(rates, key=lambda name: rates[name])
    flags = ["--frequencies", f"{frequencies[0]}:{frequencies[-1]}:{len(frequencies)}"]
    flags += ["--velocities", f"{VELOCITIES[0]}:{VELOCITIES[-1]}:{len(VELOCITIES)}", "--threads", "1"]
    rates["wavetrain"] = theirs.size / min(wavetrain("masw", shot, *flags)["seconds"] for _ in range(20))
    return [Row("MASW image", name, rate / 1e6, "Mcells/s", faster) for name, rate in rates.items()]


def inversions(shot: Path) -> list[Row]:
    """Five layers to 30 picks, on one thread. evodcinv runs its default optimizer."""
    curve = shot.with_name("curve.csv")
    wavetrain("masw", shot, "-o", curve)
    picks = np.genfromtxt(curve, delimiter=",", skip_header=1, usecols=(2, 3))
    picks = picks[np.unique(np.geomspace(8, len(picks), 30).astype(int) - 1)]
    np.savetxt(curve, picks, delimiter=",", header="frequency_hz,phase_velocity_m_s", comments="")
    ours = wavetrain("invert", curve, "--layers", LAYERS, "--threads", 1)

    periods, velocities = 1 / picks[::-1, 0], picks[::-1, 1] / 1000
    wavelengths = periods * velocities
    model = EarthModel()
    for _ in range(LAYERS):
        thickness = [wavelengths.min() / 4, wavelengths.max() / 4]
        model.add(Layer(thickness, [0.6 * velocities.min(), 2 * velocities.max()], [0.2, 0.499]))
    curves = [Curve(periods, velocities, 0, "rayleigh", "phase", uncertainties=velocities)]
    for iterations in (2, 300):  # The first run compiles.
        options = {"popsize": 50, "maxiter": iterations, "workers": 1, "seed": 0}
        model.configure(misfit="rmse", density=lambda _: 1.85, optimizer_args=options)
        began = time.perf_counter()
        theirs = model.invert(curves)
    rate = len(theirs.misfits) / (time.perf_counter() - began)
    our_rate = ours["models_evaluated"] / ours["seconds"]
    return [
        Row("inversion", "evodcinv", rate, "models/s", "evodcinv", f"misfit {theirs.misfit:.2%}"),
        Row("inversion", "wavetrain", our_rate, "models/s", "evodcinv", f"misfit {ours['misfit']:.2%}"),
    ]


def measure() -> list[Row]:
    with scratch() as folder:
        spread = f"{{first={FIRST},last={FIRST + SPACING * (TRACES - 1)},count={TRACES}}}"
        wavetrain("render", "hammer", "--set", f"receivers.distances={spread}", "-o", folder / "shot.npy")
        return images(folder / "shot.npy") + inversions(folder / "shot.npy")
