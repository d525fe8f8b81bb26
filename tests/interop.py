"""Reads and writes records with ObsPy and segyio, for the Rust tests to compare."""

import json
import sys
import warnings

import numpy as np
import obspy
import segyio

warnings.simplefilter("ignore")


def scaled(value, scalar):
    return value / -scalar if scalar < 0 else value * max(scalar, 1)


def by_obspy(path):
    def describe(trace):
        stats = trace.stats
        start, offset = stats.starttime.timestamp, None
        if "sac" in stats:
            offset = 1000.0 * float(stats.sac.dist)
        for key in ("segy", "su"):
            if key in stats:
                header = stats[key].trace_header
                offset = scaled(header.group_coordinate_x, header.scalar_to_be_applied_to_all_coordinates)
                start = scaled(header.delay_recording_time, header.scalar_to_be_applied_to_times) / 1000
        return {"dt": stats.delta, "start": start, "offset": offset, "samples": trace.data.tolist()}

    return [describe(trace) for trace in obspy.read(path)]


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


def write_fixtures():
    """Files in every encoding and byte order, of the series that the Rust test knows."""
    steps = np.arange(3000)
    data = (np.sin(steps * 0.7) * 2.0 ** (steps % 300 / 20)).astype(np.int32)
    for name, order in (("big", ">"), ("little", "<")):
        kinds = {"STEIM1": np.int32, "STEIM2": np.int32, "INT16": np.int16, "FLOAT64": np.float64}
        for encoding, kind in kinds.items():
            trace = obspy.Trace(data.astype(kind), {"delta": 10.0, "starttime": obspy.UTCDateTime(2020, 2, 29)})
            trace.write(f"{encoding}_{name}.mseed", encoding=encoding, byteorder=order, reclen=256)
        obspy.Trace(data.astype(np.float32), {"delta": 10.0}).write(f"{name}.sac", byteorder=order)
        for code, kind in ((1, np.float32), (2, np.int32), (3, np.int16), (5, np.float32)):
            trace = obspy.Trace(data.astype(kind), {"delta": 0.004})
            trace.write(f"{code}_{name}.segy", format="SEGY", data_encoding=code, byteorder=order)
        obspy.Trace(data.astype(np.float32), {"delta": 0.004}).write(f"{name}.su", format="SU", byteorder=order)
        np.save(f"{name}.npy", np.asfortranarray([data, data]).astype(f"{order}f8", order="F"))


if __name__ == "__main__":
    if sys.argv[1] == "fixtures":
        write_fixtures()
    else:
        paths = sys.argv[1:]
        found = [[path, by_obspy(path)] for path in paths]
        found += [[path, by_segyio(path)] for path in paths if path.endswith((".sgy", ".su"))]
        json.dump(found, sys.stdout)
