"""The files that the trials read, by name."""

from collections.abc import Callable
from math import sin

# Bytes: the largest scene, model or curve file.
LARGEST_FILE = 64 << 20
# The most values and lines of a scene, less room for its other keys.
SCENE_VALUES = 4_000_000 - 50
SCENE_LINES = 8_000_000 - 50
# Bytes: the largest text record, and its longest line.
LARGEST_RECORD = 1 << 30
LONGEST_LINE = 64 << 20
RECORD_COLUMNS = 1_000_000
HALF_SPACE = "0 2000 1000 2000\n"
CURVE_HEADINGS = "frequency_hz,phase_velocity_m_s\n"
SCENE = """units = "m"
source = { wavelet = "ricker", frequency = 20 }
time = { dt = 0.004, samples = 16 }
"""
GAUSSIAN = 'medium = { kind = "gaussian", c0 = 300, c_inf = 100, omega_scale = 70 }\n'
ONE_TRACE = "receivers = { distances = [10] }\n"


def filled(head: str, row: str, tail: str = "", size: int = LARGEST_FILE) -> str:
    """The largest file of one row repeated."""
    return head + row * ((size - len(head) - len(tail)) // len(row)) + tail


def velocity(frequency: float) -> float:
    return 200 + 200 / (1 + (frequency / 15) ** 2)


def curve(points: int, row: str = "{:.6f},{:.3f}\n") -> str:
    frequencies = (5 + 55 * index / points for index in range(points))
    return "".join(row.format(frequency, velocity(frequency)) for frequency in frequencies)


def gradient(layers: int) -> str:
    """100 m of soil that stiffens with depth, over rock."""
    speeds = (200 + 300 * index / layers for index in range(layers - 1))
    return "".join(f"{100 / layers} {2 * vs} {vs} 1800\n" for vs in speeds) + HALF_SPACE


def listed_distances() -> str:
    """A scene with the most values, lines and bytes."""
    distances = "".join(f"{10 + index / 1e4:.4f},\n" for index in range(SCENE_VALUES))
    remarks = "# note\n" * (SCENE_LINES - SCENE_VALUES)
    return f"{SCENE}{GAUSSIAN}[receivers]\ndistances = [{distances}]\n{remarks}"[:LARGEST_FILE]


def listed_points() -> str:
    points = curve(SCENE_VALUES // 3, "[{:.6f}, {:.3f}],\n")
    return f'{SCENE}{ONE_TRACE}[medium]\nkind = "curve"\npoints = [{points}]\n'


def spectrum(rows: int) -> str:
    shares = (index / (rows - 1) for index in range(rows))
    return "frequency_hz,amplitude\n" + "".join(f"{1 + 15 * share},{share * (1 - share)}\n" for share in shares)


def longest_lines() -> str:
    """A text record with the most columns, in lines of the most bytes."""
    cell = "0.".ljust(LONGEST_LINE // RECORD_COLUMNS - 1, "3")
    return filled("", ",".join([cell] * RECORD_COLUMNS) + "\n", size=LARGEST_RECORD)


def sweep(samples: int) -> str:
    return "time,force\n" + "".join(f"{index / 1000},{sin(1e-7 * index**2):.5f}\n" for index in range(samples))


TEXTS: dict[str, Callable[[], str]] = {
    "5000-layers.txt": lambda: gradient(5000),
    "thick.txt": lambda: "100 400 200 1800\n" + HALF_SPACE,
    "spectrum.csv": lambda: spectrum(100_000),
    "5000-points.csv": lambda: CURVE_HEADINGS + curve(5000),
    "50-points.csv": lambda: CURVE_HEADINGS + curve(50),
    "large-curve.csv": lambda: CURVE_HEADINGS + curve(LARGEST_FILE // 18 - 2),
    "terse-curve.csv": lambda: filled(CURVE_HEADINGS, "1,9\n"),
    "large-model.txt": lambda: filled("", "1 4 2 2\n"),
    "remarks.txt": lambda: filled(gradient(5), "#\n"),
    "distances.toml": listed_distances,
    "points.toml": listed_points,
    "sweep.csv": lambda: sweep(1_000_000),
    "most-numbers.csv": lambda: ("1,7," * 49 + "5,2\n" + "3,4," * 49 + "8,6\n") * 1_500_000,
    "most-columns.csv": lambda: (",".join(["1.5"] * RECORD_COLUMNS) + "\n") * 260,
    "longest-lines.csv": longest_lines,
}

# The commands that render records.
RECORDS = {
    "3-traces.npy": "render benchmark --set receivers.distances=[3,3,3] --set time.samples=4194304",
    "48-traces.npy": "render hammer --set receivers.distances.count=48",
    "1250-traces.npy": "render hammer --set receivers.distances.count=1250 --set time.samples=500",
    "20000-traces.npy": "render hammer --set receivers.distances.count=20000",
    "most-traces.su": "render benchmark --set receivers.distances.count=2e7 --set time.samples=2",
    "most-traces.mseed": "render benchmark --set receivers.distances.count=3e6 --set time.samples=16",
}
