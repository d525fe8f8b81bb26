"""Dense sections of the built-in scenes, beside the rate at which the same run fills memory."""

from statistics import median

from common import Row, wavetrain

#: Both rates swing with the machine, so the median of this many runs counts.
RUNS = 5
DENSE = ("--set", "receivers.distances.count=20000")
#: A scene, its changes, and the back end.
SECTIONS = [
    ("hammer", DENSE, "cpu"),
    ("seabed", DENSE, "cpu"),
    ("regional", DENSE, "cpu"),
    ("regional", DENSE, "gpu"),
    ("global", DENSE, "cpu"),
    ("refraction", DENSE, "cpu"),
    ("refraction", DENSE, "gpu"),
    ("benchmark", (), "cpu"),
]


def section(scene: str, changes: tuple[str, ...], backend: str) -> Row:
    results = [wavetrain("bench", scene, *changes, "--backend", backend)["results"][0] for _ in range(RUNS)]
    shares = [result["share_of_fill"] for result in results]
    first = results[0]
    note = (
        f"{median(shares):.1%} of the memory fill ({min(shares):.1%} to {max(shares):.1%}); "
        f"max error {first['max_error']:.0e}"
    )
    rate = median(result["cells_per_second"] for result in results)
    job = f"`{scene}`, {first['traces']:,} traces by `{first['method']}`"
    return Row(job, f"wavetrain `{backend}`", rate / 1e6, "Mcells/s", "", note)


def measure() -> list[Row]:
    return [section(*each) for each in SECTIONS]
