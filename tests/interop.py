"""Reads and writes records with ObsPy and segyio, for the Rust tests to compare.

`interop.py fixtures` writes files into the working folder. `interop.py PATH...` prints JSON that
gives, for each path, the traces as each of its readers sees them.
"""

import json
import sys
import warnings

import numpy as np
import obspy
import segyio

warnings.simplefilter("ignore")

MSEED_ENCODINGS = {"STEIM1": np.int32, "STEIM2": np.int32, "INT16": np.int16, "FLOAT64": np.float64}
# IBM floats, 4-byte integers, 2-byte integers and IEEE floats.
SEGY_CODES = {1: np.float32, 2: np.int32, 3: np.int16, 5: np.float32}


def scaled(value, scalar):
    """SEG-Y's scalars divide if negative and multiply if positive, and 0 means 1."""
    return value / -scalar if scalar < 0 else value * max(scalar, 1)


def describe_obspy(trace):
    stats = trace.stats
    start = stats.starttime.timestamp
    offset = 1000.0 * float(stats.sac.dist) if "sac" in stats else None
    for key in ("segy", "su"):
        if key in stats:
            header = stats[key].trace_header
            coordinate_scalar = header.scalar_to_be_applied_to_all_coordinates
            offset = scaled(header.group_coordinate_x, coordinate_scalar)
            start = scaled(header.delay_recording_time, header.scalar_to_be_applied_to_times) / 1000
    return {"dt": stats.delta, "start": start, "offset": offset, "samples": trace.data.tolist()}


def by_obspy(path):
    return [describe_obspy(trace) for trace in obspy.read(path)]


def by_segyio(path):
    is_su = path.endswith(".su")
    opener = segyio.su.open if is_su else segyio.open
    with opener(path, ignore_geometry=True, endian="little" if is_su else "big") as file:
        field = segyio.TraceField
        return [
            {
                "dt": header[field.TRACE_SAMPLE_INTERVAL] / 1e6,
                "start": float(file.samples[0]) / 1000,
                "offset": scaled(header[field.GroupX], header[field.SourceGroupScalar]),
                "samples": file.trace[index].tolist(),
            }
            for index, header in enumerate(file.header)
        ]


def readings(path):
    readers = [by_obspy, by_segyio] if path.endswith((".sgy", ".su")) else [by_obspy]
    return [read(path) for read in readers]


def write_fixtures():
    """Files in every encoding and byte order, of the series that the Rust test knows."""
    steps = np.arange(3000)
    data = (np.sin(steps * 0.7) * 2.0 ** (steps % 300 / 20)).astype(np.int32)

    def trace(kind, **header):
        return obspy.Trace(data.astype(kind), header)

    for name, order in (("big", ">"), ("little", "<")):
        for encoding, kind in MSEED_ENCODINGS.items():
            dated = trace(kind, delta=10.0, starttime=obspy.UTCDateTime(2020, 2, 29))
            dated.write(f"{encoding}_{name}.mseed", encoding=encoding, byteorder=order, reclen=256)

        for code, kind in SEGY_CODES.items():
            path = f"{code}_{name}.segy"
            trace(kind, delta=0.004).write(path, format="SEGY", data_encoding=code, byteorder=order)

        trace(np.float32, delta=0.004).write(f"{name}.su", format="SU", byteorder=order)
        trace(np.float32, delta=10.0).write(f"{name}.sac", byteorder=order)
        np.save(f"{name}.npy", np.asfortranarray([data, data]).astype(f"{order}f8", order="F"))


if __name__ == "__main__":
    if sys.argv[1] == "fixtures":
        write_fixtures()
    else:
        json.dump({path: readings(path) for path in sys.argv[1:]}, sys.stdout)
