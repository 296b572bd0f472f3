"""Wall time and peak memory of sizing and of building the wrench, against their targets. Linux only.

python benchmarks/wrench.py
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

RUNS = 3
SAMPLE_INTERVAL = 0.1  # s


def memory(process_id: int) -> float:
    """MB held by a process and its children together; a page that they share counts once."""
    total = 0.0
    folder = Path("/proc", str(process_id))
    with suppress(OSError):  # It may end at any moment.
        lines = (folder / "smaps_rollup").read_text().splitlines()
        total += sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
        for children in folder.glob("task/*/children"):
            total += sum(memory(int(child)) for child in children.read_text().split())
    return total


def measure(
    arguments: list[str], cache: str = "", python: str = sys.executable, watched: bool = True
) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak MB of one command. With no `cache` folder it starts from nothing.

    Watching its memory takes a seventh of a core. Unless it is `watched`, the peak is that of one process.
    """
    before, start, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter(), 0.0
    command = [python, "-m", "gearwright", *arguments]
    quiet, settings = subprocess.DEVNULL, os.environ | {"GEARWRIGHT_CACHE": cache}
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, env=settings) as process:
        while watched and process.returncode is None:
            peak = max(peak, memory(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLE_INTERVAL)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if process.returncode:
        sys.exit(f"gearwright {' '.join(arguments)} ended with status {process.returncode}")
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return wall, cpu, max(peak, after.ru_maxrss / 1024)


def main() -> None:
    met = True
    print(f"| command | wall s, median of {RUNS} | CPU s | peak MB | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for arguments, seconds, megabytes in (
            (["size", "wrench"], 1, 1500),
            (["build", "wrench", "-o", folder], 30, 1500),
        ):
            walls, cpus, peaks = zip(*(measure(arguments) for _ in range(RUNS)), strict=True)
            wall, cpu, peak = statistics.median(walls), statistics.median(cpus), max(peaks)
            within = wall < seconds and peak < megabytes
            met = met and within
            target = f"{seconds} s, {megabytes} MB: {'met' if within else 'MISSED'}"
            print(f"| `{arguments[0]} wrench` | {wall:.2f} | {cpu:.2f} | {peak:.0f} | {target} |")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
