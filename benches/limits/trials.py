"""A command for each limit of docs/limits.md, at its value, with each kind of output."""

from dataclasses import dataclass

# Seconds after which a job that should end has failed to.
LONGEST_JOB = 300.0


@dataclass
class Trial:
    name: str
    arguments: str
    outcomes: tuple[str, ...] = ("done",)
    # Seconds until the job is stopped.
    patience: float = LONGEST_JOB


def begun(name: str, arguments: str, patience: float = 5.0) -> Trial:
    """A job that takes minutes or more, and is watched only until its memory is level."""
    return Trial(name, arguments, ("done", "level"), patience)


def refused(name: str, arguments: str) -> Trial:
    return Trial(name, arguments, ("refused",))


def section(scene: str, traces: int, samples: int) -> str:
    return f"{scene} --set receivers.distances.count={traces} --set time.samples={samples}"


LONGEST = 4_194_304
MANY_TRACES = section("benchmark", 100_000_000, 1)
LONG_TRACES = section("benchmark", 8, LONGEST)
LARGEST = "--set 'image.size=[8192, 8192]'"
WIGGLES = f"{section('benchmark', 2048, 4096)} {LARGEST} --set image.style=wiggle"
SPREAD_FAR = (
    "--set 'receivers.distances=[1, 1.3e6]' --set medium.q= --set source.frequency=40 --set time.samples=4e6 "
    "--set time.reduction_velocity=1"
)
REMOTE = "--set 'receivers.distances=[3.6e5, 3.7e5]' --set medium.q="
SECTIONS = [
    begun("cells-png", f"render {section('benchmark', 100_000_000, 100_000)} -o a.png"),
    begun("cells-long-png", f"render {section('benchmark', 2_384_000, LONGEST)} -o a.png"),
    begun("cells-auto", f"render {section('hammer', 100_000_000, 100_000)} -o a.png"),
    Trial("traces-npy", f"render {MANY_TRACES} -o a.npy"),
    begun("traces-su", f"render {MANY_TRACES} -o a.su", 3),
    begun("traces-sgy", f"render {MANY_TRACES} -o a.sgy", 3),
    begun("traces-csv", f"render {MANY_TRACES} -o a.csv"),
    Trial("traces-png", f"render {section('benchmark', 100_000_000, 2)} -o a.png"),
    begun("traces-wiggle", f"render {MANY_TRACES} --set image.style=wiggle -o a.svg"),
    begun("traces-mseed", f"render {section('benchmark', 9_999_999, 16)} -o a.mseed", 3),
    Trial("traces-sac", f"render {section('benchmark', 100_000, 16)} -o a.sac --json"),
    *(
        Trial(f"samples-{method}", f"render {LONG_TRACES} --set method={method} -o a.npy -o a.png")
        for method in ("brune", "airy", "exact", "auto")
    ),
    *(
        begun(f"samples-{backend}", f"render {LONG_TRACES} --set method=exact --backend {backend} -o a.npy", 10)
        for backend in ("gpu", "reference")
    ),
    Trial("samples-layers", f"render {section('hammer', 8, LONGEST)} -o a.svg"),
    Trial("samples-density", f"render {LONG_TRACES} --set image.style=density -o a.png"),
    Trial("samples-files", f"render {LONG_TRACES} -o a.csv -o a.mseed -o a.sac"),
    Trial("phase", f"render airy {SPREAD_FAR} -o a.npy"),
    Trial("integral", f"render menke --set method=exact {REMOTE} -o a.npy"),
    Trial("integral-gpu", f"render menke --set method=exact {REMOTE} --backend gpu -o a.npy"),
    Trial("orbits-layers", "render global --set receivers.orbits=64 --set time.samples=40000 -o a.png"),
    Trial("orbits", "render orbits --set receivers.orbits=64 --set time.samples=40000 -o a.png"),
    Trial("picture-density", f"render {section('benchmark', 8192, 8192)} {LARGEST} -o a.png -o a.svg"),
    Trial("picture-wiggle-svg", f"render {WIGGLES} -o a.svg"),
    Trial("picture-wiggle-png", f"render {WIGGLES} -o a.png"),
    Trial("picture-overlay", "plot 1250-traces.npy --overlay hammer --size 8192x8192 -o a.png"),
    Trial("bench-traces", f"bench {section('benchmark', 100_000_000, 1)} --backend cpu"),
    Trial("bench-samples", f"bench {section('benchmark', 1000, LONGEST)}"),
]

COMPLETE = "--set method=complete --set receivers.distances.count=4"
HALF_SPACE = "--set 'medium.layers=[[0, 400, 200, 1800]]'"
WAVEFIELDS = [
    Trial("complete-cycles", f"render hammer {COMPLETE} {HALF_SPACE} --set time.samples=59000 -o a.npy"),
    Trial("complete-table", f"render hammer {COMPLETE} --set time.samples=46000 -o a.npy"),
    begun("complete-layers", f"render hammer {COMPLETE} --set medium.file=5000-layers.txt --set time.samples=10500"),
    begun("complete-receivers", "render refraction --set receivers.distances.count=1e8"),
]

MILLION = "--frequencies 1:100:1000000"
MANY_MODES = (
    "hammer --set medium.file=thick.txt --set receivers.component=t --set 'source.force=[0, 1, 0]' "
    "--set source.frequency=500 --set 'source.band=[1, 2040]' --set time.dt=0.0002"
)
MODES = [
    Trial("frequencies-files", f"dispersion hammer {MILLION} -o a.csv -o a.dsp -o a.png -o a.svg --json"),
    Trial("frequencies-printed", f"dispersion hammer {MILLION}"),
    Trial("rows-layers", "dispersion thick.txt --wave love --frequencies 1:38.4:1000000 -o a.png"),
    Trial("rows-modes", "dispersion thick.txt --wave love --frequencies 1:2040:19300 -o a.png"),
    Trial("rows-plate", "dispersion plate --frequencies 1e3:1.11e5:1000000 -o a.svg"),
    Trial("layers-ritz", "eigenfunctions hammer --solver ritz --modes 1 --frequency 5e5"),
    Trial("layers-dispersion", "dispersion 5000-layers.txt --frequencies 1:20:20 -o a.csv -o a.png"),
    Trial("layers-shapes", "eigenfunctions 5000-layers.txt --frequency 30 -o a.csv -o a.png --json"),
    Trial("layers-render", "render hammer --set medium.file=5000-layers.txt --set medium.modes=2 -o a.png"),
    Trial("modes-dispersion", "dispersion thick.txt --wave love --frequencies 1:2040:400 -o a.csv -o a.png"),
    Trial("modes-render", f"render {MANY_MODES} --set receivers.distances.count=10 -o a.npy"),
    Trial("modes-airy", f"render {MANY_MODES} --set receivers.distances.count=10 --set method=airy -o a.npy"),
    Trial("modes-shapes", "eigenfunctions thick.txt --wave love --frequency 2040 -o a.png"),
    begun("modes-shapes-csv", "eigenfunctions thick.txt --wave love --frequency 2040 -o a.csv"),
    Trial("depths-csv", "eigenfunctions hammer --frequency 100 --depths 0:50:1000000 -o a.csv"),
]

SPECTRUM = "--set source.wavelet=table --set source.file=spectrum.csv"
SERIES = "--set source.wavelet=series --set source.file=sweep.csv --set source.band=[0,60]"
LARGE_CURVE = "earth --set medium.file=large-curve.csv --set source.frequency=20 --set time.dt=0.004"
FILES = [
    Trial("spectrum", f"render dense {SPECTRUM} -o a.png"),
    Trial("spectrum-layers", f"render hammer {SPECTRUM} --set receivers.distances.count=10 -o a.png"),
    Trial("series", f"render {section('hammer', 3, 1500)} {SERIES} -o a.npy"),
    Trial("scene-distances", "render distances.toml -o a.npy"),
    Trial("scene-points", "render points.toml -o a.npy"),
    Trial("model-remarks", "dispersion remarks.txt"),
    refused("model-rows", "dispersion large-model.txt"),
    Trial("curve-render", f"render {LARGE_CURVE} -o a.png"),
    Trial("curve-figure", f"dispersion {LARGE_CURVE} -o a.png"),
    Trial("curve-convert", "convert large-curve.csv -o a.dsp"),
    Trial("curve-terse", "convert terse-curve.csv -o a.dsp"),
]

RECORDS = [
    *(
        Trial(f"record-{name}", f"{command} most-traces.su {more}")
        for name, command, more in [
            ("json", "info", "--json"),
            ("plot", "plot", "-o a.png"),
            ("convert", "convert", "-o a.npy"),
        ]
    ),
    refused("record-masw", "masw most-traces.su"),
    Trial("record-mseed", "plot most-traces.mseed -o a.png"),
    Trial("text-numbers", "plot most-numbers.csv --dt 0.001 -o a.png"),
    Trial("text-columns", "convert most-columns.csv --dt 0.001 -o a.npy"),
    Trial("text-lines", "info longest-lines.csv --dt 0.001 --json"),
]

IMAGE_FILES = "-o a.png -o a.svg -o a.npy -o a.csv -o a.dsp --json --modes all"
ANALYSES = [
    Trial("masw-square", f"masw 48-traces.npy --frequencies 1:90:5000 --velocities 90:900:5000 {IMAGE_FILES}"),
    Trial("masw-velocities", f"masw 48-traces.npy --frequencies 1:90:1250 --velocities 90:900:20000 {IMAGE_FILES}"),
    Trial("masw-frequencies", f"masw 1250-traces.npy --frequencies 1:90:20000 --velocities 90:900:1250 {IMAGE_FILES}"),
    Trial("masw-traces", f"masw 20000-traces.npy --frequencies 1:90:1250 --velocities 90:900:1250 {IMAGE_FILES}"),
    Trial("masw-defaults", "masw 20000-traces.npy --transform fk -o a.png"),
    Trial("masw-sasw", "masw 48-traces.npy --transform sasw --frequencies 1:90:20000 --model hammer -o a.png"),
    Trial("masw-gpu", "masw 1250-traces.npy --frequencies 1:90:20000 --velocities 90:900:16 --backend gpu"),
    Trial("incidence", "incidence 3-traces.npy --components z,r,t --vp 400 --vs 180 -o a.png -o a.csv -o a.sac"),
    begun("invert-both", "invert 5000-points.csv --layers 30 -o a.png"),
    Trial("invert-points", "invert 5000-points.csv -o a.png -o a.csv --json"),
    Trial("invert-layers", "invert 50-points.csv --layers 30 -o a.png -o a.csv --json"),
]

TRIALS = SECTIONS + WAVEFIELDS + MODES + FILES + RECORDS + ANALYSES
