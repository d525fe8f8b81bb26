"""A SEG-Y file of 2 GB in the page cache, on one thread: read by segyio, and plotted and converted by wavetrain."""

import segyio
from common import Row, best_seconds, scratch, wavetrain

TRACES, BLOCK = 120_000, 1000


def measure() -> list[Row]:
    with scratch() as folder:
        path, spread = folder / "large.sgy", f"receivers.distances={{first=2,last=3.19999,count={TRACES}}}"
        wavetrain("render", "benchmark", "--set", spread, "-o", path)

        def read() -> None:
            with segyio.open(path, ignore_geometry=True) as file:
                file.attributes(segyio.TraceField.offset)[:]
                for start in range(0, TRACES, BLOCK):
                    file.trace.raw[start : start + BLOCK]

        def tidy() -> None:
            (folder / "large.npy").unlink(missing_ok=True)

        runs = {
            "segyio, reading only": read,
            "wavetrain `plot`": lambda: wavetrain("plot", path, "--threads", 1, "-o", folder / "large.png"),
            "wavetrain `convert`": lambda: wavetrain("convert", path, "--threads", 1, "-o", folder / "large.npy"),
        }
        size, peer = path.stat().st_size / 1e6, next(iter(runs))
        return [Row("2 GB of SEG-Y", name, size / best_seconds(run, tidy), "MB/s", peer) for name, run in runs.items()]
