"""Reads and writes records with ObsPy and segyio, for the Rust tests to compare.

`interop.py fixtures` writes files into the working folder. `interop.py PATH...` prints JSON that
gives, for each path, the traces as each of its readers sees them. `interop.py headers PATH...` does
the same for their headers, and `interop.py sac_fields PATH...` lists every field of SAC files.

`interop.py turn PATTERN DEGREES FOLDER` writes SAC files of Z, R and T again as sensors would record
them whose north points so many degrees east. `interop.py move PATTERN FOLDER` writes them with other
reference times.
"""

import glob
import json
import os
import sys
import warnings

import numpy as np
import obspy
import segyio
from obspy.io.sac import SACTrace
from obspy.io.segy.header import TRACE_HEADER_FORMAT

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


def open_with_segyio(path):
    is_su = path.endswith(".su")
    opener = segyio.su.open if is_su else segyio.open
    return opener(path, ignore_geometry=True, endian="little" if is_su else "big")


def by_segyio(path):
    with open_with_segyio(path) as file:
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


def segy_details(field):
    """A SEG-Y or SU header in the words of our `.json`. `field` reads the one at a byte, from 1."""

    def place(x, y):
        x, y = (scaled(field(byte), field(71)) for byte in (x, y))
        in_seconds_of_arc = field(89) == 2
        return {"longitude_deg": x / 3600, "latitude_deg": y / 3600} if in_seconds_of_arc else {"x_m": x, "y_m": y}

    year, day, hour, minute, second = (field(byte) for byte in range(157, 167, 2))
    return {
        "shot": field(9),
        "component": {15: "Z", 16: "T", 17: "R"}.get(field(29)),
        "gain": field(205) * 10.0 ** field(209),
        "time": f"{year}-{day:03}T{hour:02}:{minute:02}:{second:02}",
        "source": place(73, 77) | {"depth_m": scaled(field(49), field(69))},
        "receiver": place(81, 85) | {"elevation_m": scaled(field(41), field(69))},
    }


def obspy_details(trace):
    stats = trace.stats
    details = {"codes": trace.id.split(".")}
    for key in ("segy", "su"):
        if key in stats:
            names = {start + 1: name for _, name, _, start in TRACE_HEADER_FORMAT}
            header = {byte: stats[key].trace_header[name] for byte, name in names.items()}
            details = segy_details(header.get)
    if "sac" in stats:
        sac = {key: float(value) for key, value in stats.sac.items() if not isinstance(value, str)}
        details |= {
            "shot": sac.get("nevid"),
            "gain": float(stats.calib),
            "azimuth_deg": sac.get("cmpaz"),
            "inclination_deg": sac.get("cmpinc"),
            "back_azimuth_deg": sac.get("baz"),
            "source": {"longitude_deg": sac.get("evlo"), "depth_m": 1000 * sac.get("evdp", 0)},
            "receiver": {"latitude_deg": sac.get("stla"), "elevation_m": sac.get("stel"), "depth_m": sac.get("stdp")},
        }
    return details | {"time": stats.starttime.strftime("%Y-%jT%H:%M:%S.%f")}


def headers(pattern):
    paths = sorted(glob.glob(pattern))
    found = [[obspy_details(trace) for path in paths for trace in read_in_order(path)]]
    if pattern.endswith((".sgy", ".su")):
        with open_with_segyio(paths[0]) as file:
            found.append([segy_details(header.__getitem__) for header in file.header])
    return found


def read_in_order(path):
    """ObsPy sorts a miniSEED file's traces by channel. The first samples of ours rise."""
    hints = {"format": "SU", "byteorder": "<"} if path.endswith(".su") else {}
    return sorted(obspy.read(path, unpack_trace_headers=True, **hints), key=lambda trace: trace.data[0])


def sac_fields(path):
    return {key: str(value) for key, value in obspy.read(path)[0].stats.sac.items()}


def turn(pattern, degrees, folder):
    stream = obspy.read(pattern)
    os.mkdir(folder)
    for station in {trace.stats.station for trace in stream}:
        own = stream.select(station=station)
        own.rotate("RT->NE", back_azimuth=(own[0].stats.sac.baz - degrees) % 360)
        for trace in own:
            sac = SACTrace.from_obspy_trace(trace)
            sac.kcmpnm = trace.stats.channel
            if trace.stats.component != "Z":
                sac.cmpaz = (degrees + 90 * (trace.stats.component == "E")) % 360
                sac.cmpinc = 90
            sac.write(f"{folder}/{trace.id}")


def move(pattern, folder):
    """Each file gets a reference time of its own. ObsPy moves `b` and `o` with it."""
    os.mkdir(folder)
    for index, path in enumerate(sorted(glob.glob(pattern))):
        sac = SACTrace.read(path)
        sac.reftime += 7.5 * index - 60
        sac.write(f"{folder}/{index}.sac")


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
    elif sys.argv[1] == "turn":
        turn(sys.argv[2], float(sys.argv[3]), sys.argv[4])
    elif sys.argv[1] == "move":
        move(*sys.argv[2:])
    elif sys.argv[1] == "headers":
        json.dump({pattern: headers(pattern) for pattern in sys.argv[2:]}, sys.stdout)
    elif sys.argv[1] == "sac_fields":
        json.dump([sac_fields(path) for path in sys.argv[2:]], sys.stdout)
    else:
        json.dump({path: readings(path) for path in sys.argv[1:]}, sys.stdout)
