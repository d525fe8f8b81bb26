"""The built-in `benchmark` scene in NumPy, Numba and SciPy, beside wavetrain."""

import numba
import numpy as np
import scipy.fft
from common import Array, Row, best_seconds, scratch, wavetrain, worst_misfit

DISTANCES = np.linspace(2.0, 4.0, 4096)  # km
SAMPLES, DT, Q = 4096, 0.001, 30.0
BAND = 2 * np.pi * np.array([0.5, 16.0])
RADIUS = 111.12 * 180 / np.pi
TABLE = 8192


def medium(omega: Array) -> tuple[Array, Array, Array]:
    """k and its first two derivatives in Menke's medium."""
    excess = 2.0 * np.exp(-((omega / 70.0) ** 2))
    c = 1.0 + excess
    slope = -2.0 * omega / 70.0**2 * excess
    curvature = (4.0 * (omega / 70.0) ** 2 - 2.0) / 70.0**2 * excess
    slowness = (1.0 - omega * slope / c) / c
    return omega / c, slowness, -(2.0 * slowness * slope + omega * curvature / c) / c


def source(omega: Array) -> Array:
    return np.asarray(np.exp(-0.5 * ((omega / (2 * np.pi) - 8.3333) / 2.7778) ** 2))


def tables() -> tuple[float, float, Array]:
    """The first slowness, the rows per unit of it, and rows of phase, decay and amplitude."""
    dense = np.linspace(BAND[0], BAND[1], 200_001)
    along = medium(dense)[1]
    slowness = np.linspace(along[0], along[-1], TABLE)
    omega = np.interp(slowness, along, dense)
    k, _, curvature = medium(omega)
    amplitude = source(omega) * np.sqrt(RADIUS / (2 * np.pi * curvature))
    rows = np.stack([omega * slowness - k, -omega * slowness / (2 * Q), amplitude], axis=1)
    return slowness[0], (TABLE - 1) / (slowness[-1] - slowness[0]), rows.astype(np.float32)


def brune_numpy(first: float, scale: float, rows: Array, out: Array) -> None:
    """In blocks that stay in cache."""
    times = (np.arange(SAMPLES) * DT).astype(np.float32)
    columns = np.ascontiguousarray(rows.T)
    steps = np.diff(columns, append=np.float32(0))
    for start in range(0, len(DISTANCES), 8):
        x = DISTANCES[start : start + 8, None].astype(np.float32)
        place = (times / x - np.float32(first)) * np.float32(scale)
        index = place.astype(np.intp)
        part = place - np.floor(place)
        phase, decay, size = (
            column.take(index, mode="clip") + part * step.take(index, mode="clip")
            for column, step in zip(columns, steps, strict=True)
        )
        live = (place >= 0) & (place < TABLE - 1)
        out[start : start + 8] = live * size / x * np.exp(decay * x) * np.cos(phase * x)


@numba.njit(parallel=True, fastmath=True)
def brune_numba(first: float, scale: float, rows: Array, distances: Array, out: Array) -> None:
    for trace in numba.prange(len(distances)):
        x = np.float32(distances[trace])
        step, offset = np.float32(DT / x * scale), np.float32(first * scale)
        inverse = np.float32(1) / x
        for sample in range(SAMPLES):
            place = np.float32(sample) * step - offset
            if place < 0 or place >= TABLE - 1:
                out[trace, sample] = 0
                continue
            index = np.uint32(place)
            after = index + np.uint32(1)
            part = place - np.float32(index)
            phase = rows[index, 0] + part * (rows[after, 0] - rows[index, 0])
            decay = rows[index, 1] + part * (rows[after, 1] - rows[index, 1])
            size = rows[index, 2] + part * (rows[after, 2] - rows[index, 2])
            out[trace, sample] = size * inverse * np.exp(decay * x) * np.cos(phase * x)


def exact_scipy(out: Array) -> None:
    """Batched single-precision transforms on all cores, padded twofold against wrap-round."""
    length, batch = 2 * SAMPLES, 256
    omega = 2 * np.pi * scipy.fft.rfftfreq(length, DT)
    live = np.flatnonzero((omega >= BAND[0]) & (omega <= BAND[1]))
    k, slowness, _ = medium(omega[live])
    weight = (source(omega[live]) * np.exp(0.25j * np.pi) / (2 * DT)).astype(np.complex64)
    exponent = (-omega[live] * slowness / (2 * Q) - 1j * k).astype(np.complex64)
    spectra = np.zeros((batch, len(omega)), np.complex64)
    for start in range(0, len(DISTANCES), batch):
        x = DISTANCES[start : start + batch, None].astype(np.float32)
        spectra[:, live[0] : live[-1] + 1] = weight * np.sqrt(np.float32(RADIUS) / x) * np.exp(exponent * x)
        out[start : start + batch] = scipy.fft.irfft(spectra, length, workers=-1)[:, :SAMPLES]


def ours(method: str) -> Array:
    with scratch() as folder:
        path = folder / "section.npy"
        wavetrain("render", "benchmark", "--set", f"method={method}", "-o", path)
        return np.asarray(np.load(path))


def measure() -> list[Row]:
    out = np.empty((len(DISTANCES), SAMPLES), np.float32)
    first, scale, rows = tables()
    peers = [
        ("brune", "NumPy", lambda: brune_numpy(first, scale, rows, out)),
        ("brune", "Numba", lambda: brune_numba(first, scale, rows, DISTANCES, out)),
        ("exact", "scipy.fft", lambda: exact_scipy(out)),
    ]
    against = {"brune": "Numba", "airy": "Numba", "exact": "scipy.fft"}
    found = []

    def add(method: str, program: str, cells_per_second: float, note: str) -> None:
        found.append(Row(f"`{method}`", program, cells_per_second / 1e6, "Mcells/s", against[method], note))

    for method in against:
        for _, name, run in (each for each in peers if each[0] == method):
            rate = out.size / best_seconds(run)
            misfit = worst_misfit(out, ours(method))
            if misfit > 0.05:
                raise RuntimeError(f"{name} computes another section: {misfit:.1%} off")
            add(method, name, rate, f"L2 difference {misfit:.0e}")
        report = wavetrain("bench", "benchmark", "--set", f"method={method}")
        for result in report["results"]:
            note = f"max error {result['max_error']:.0e}" if result["max_error"] else ""
            add(method, f"wavetrain `{result['backend']}`", result["cells_per_second"], note)
            if "readback_cells_per_second" in result:
                add(method, "wavetrain `gpu`, read back", result["readback_cells_per_second"], "")
        if method == "brune":
            add(method, "memory fill, the limit", report["memory_fill_cells_per_second"], "")
    return found
