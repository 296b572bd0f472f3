"""Times how soon the editor's numbers follow a change of load, asking its server as the page does.

python benchmarks/editor.py [EXAMPLE ...]
"""

import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from gearwright.design_file import examples
from gearwright.editor.design_text import changed, tables_in
from gearwright.overrides import read_value

EXAMPLES = (
    "gear-pair",
    "bevel-pair",
    "worm-reducer",
    "robot",
    "gearbox",
    "race-baja",
    "conveyor",
    "baja",
    "aircraft",
)
FACTORS = (0.9, 0.95, 1.05)  # on the load
PAUSE = 2.0  # s between changes


def first_event(address: str, job: str, **body: object) -> tuple[float, dict[str, Any]]:
    """The seconds until a job first tells of something, and that. Hanging up then stops it."""
    request = Request(address + job, json.dumps(body).encode(), {"Content-Type": "application/json"})
    start = time.perf_counter()
    with build_opener(ProxyHandler({})).open(request) as response:
        event = json.loads(response.readline() or "{}")
    return time.perf_counter() - start, event


def with_load(text: str, factor: float) -> str:
    duty = tables_in(text)["duty"]
    key = next(key for key in ("output_torque", "torque", "power") if key in duty)
    number, _, unit = str(duty[key]).partition(" ")
    return changed(text, {f"duty.{key}": read_value(key, f"{factor * float(number):.4g} {unit}".strip())})


def followed(address: str, name: str) -> list[tuple[float, float]]:
    """For each change: seconds until the first numbers, which may be a draft, and until the search ends."""
    text, times = examples()[name].read_text(encoding="utf-8"), []
    result = first_event(address, "size", text=text)[1]["result"]
    first_event(address, "draft", text=text, holds=result["holds"])
    for factor in FACTORS:
        time.sleep(PAUSE)
        new = with_load(text, factor)
        with ThreadPoolExecutor(1) as thread:
            holds = result["holds"]
            drafting = thread.submit(first_event, address, "draft", text=new, holds=holds) if holds else None
            searched, event = first_event(address, "size", text=new)
            drafted, draft = drafting.result() if drafting else (searched, {})
        times.append((min(drafted, searched) if "draft" in draft else searched, searched))
        result = event["result"]
    return times


def main() -> None:
    command = [sys.executable, "-m", "gearwright", "serve", "--port", "0", "--no-browser"]
    print("| example | first numbers, s | the search's, s |\n|---|---|---|")
    for name in sys.argv[1:] or EXAMPLES:
        with (
            tempfile.TemporaryDirectory() as folder,
            subprocess.Popen(
                command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
            ) as server,
        ):
            try:
                assert server.stdout
                columns = zip(*followed(server.stdout.readline().strip(), name), strict=True)
            finally:
                server.terminate()
        print(f"| `{name}` |", *(f"{min(each):.2f} to {max(each):.2f} |" for each in columns), flush=True)


if __name__ == "__main__":
    main()
