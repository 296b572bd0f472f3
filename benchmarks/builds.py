"""Builds the gearbox and the wrench with all files, beside another installation in the same run. Linux only.

python benchmarks/builds.py OTHER [RUNS]

OTHER is that installation's Python, or a checkout with a `.venv`. Each builds its own examples, in turn, into
an empty folder and with an empty store of results. Both are compiled to bytecode first, as pip would do.
The memory is watched in a run of its own, which goes first and so also brings the libraries off the disk.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from wrench import RUNS, measure

MOST_SHARE, MOST_MEGABYTES = 0.6, 1500
COMPILE = """
import compileall, importlib.util
for name in ("", ".sizing", ".geometry", ".assemblies", ".checks", ".exporters"):
    for folder in importlib.util.find_spec("gearwright" + name).submodule_search_locations:
        compileall.compile_dir(folder, quiet=1)
"""


def from_nothing(design: str, python: str, watched: bool = False) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak MB of a first build."""
    with tempfile.TemporaryDirectory() as scratch:
        return measure(["build", design, "-o", f"{scratch}/output"], f"{scratch}/store", python, watched)


def main() -> None:
    if not sys.argv[1:]:
        sys.exit(__doc__)
    other, runs = Path(sys.argv[1]).absolute(), int(sys.argv[2]) if sys.argv[2:] else RUNS
    pythons = {"other": str(other / ".venv/bin/python" if other.is_dir() else other), "this": sys.executable}
    for python in pythons.values():
        subprocess.run([python, "-P", "-c", COMPILE], check=True)
    met = True
    print(
        f"| build | wall s, median of {runs} | CPU s | peak MB | share of the other's time |\n"
        + "|---" * 5
        + "|"
    )
    for design in ("gearbox", "wrench"):
        peaks = {name: from_nothing(design, python, watched=True)[2] for name, python in pythons.items()}
        rounds = [[from_nothing(design, python) for python in pythons.values()] for _ in range(runs)]
        others_wall = statistics.median(each[0][0] for each in rounds)
        for name, results in zip(pythons, zip(*rounds, strict=True), strict=True):
            walls, cpus, _ = zip(*results, strict=True)
            wall, verdict = statistics.median(walls), ""
            if name == "this":
                within = wall <= MOST_SHARE * others_wall and peaks[name] < MOST_MEGABYTES
                met, verdict = met and within, f"{wall / others_wall:.0%}: {'met' if within else 'MISSED'}"
            figures = f"{wall:.2f} | {statistics.median(cpus):.2f} | {peaks[name]:.0f}"
            print(f"| {design}, {name} | {figures} | {verdict} |")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
