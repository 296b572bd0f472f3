"""The closed forms for a housing's stress and tilt, beside finite elements, on seeded gearboxes.

It needs the extra `fe`, and fails if a closed form is the lower one anywhere near its limit.

python benchmarks/housings.py [--seed 0] [--count 36] [--only 3,17]
"""

import argparse
import sys
import time
from collections.abc import Iterator
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np

import gearwright
from gearwright.checks.fe.housings import rate_housing

NEAR = 0.5  # of its limit by finite elements, from which a closed form must be on the safe side
_SPUR, _HELICAL, _WORM = {"type": "spur"}, {"type": "helical"}, {"type": "worm"}
_BEVEL = {"type": "bevel", "ratio": 1, "driver": 2}
_IEC_FRAMES = ((2.5, 71), (5, 80), (10, 90), (20, 100), (27, 112), (50, 132), (100, 160))  # N·m at 1450 rpm


class Beside(NamedTuple):
    """One figure both ways, as shares of its limit."""

    closed: float
    elements: float

    @property
    def near(self) -> bool:
        return self.elements >= NEAR

    @property
    def ratio(self) -> float:
        return self.closed / self.elements

    def __str__(self) -> str:
        return f"{self.closed:.2f} | {self.elements:.2f}"


def _families(rng: np.random.Generator) -> dict[str, dict[str, Any]]:
    """One design of each, round the same duty."""
    torque = float(f"{np.exp(rng.uniform(np.log(8), np.log(100))):.3g}")
    ratio, mount = round(rng.uniform(6, 16), 1), str(rng.choice(["foot", "lugs", "flange"]))
    duty = {"torque": torque, "speed": 1450}
    thrust = {"thrust": round(rng.uniform(300, 900) * torque**0.5), "radial_force": round(200 * torque**0.5)}
    frame = next(frame for most, frame in _IEC_FRAMES if torque <= most)
    two = {"ratio": ratio, "duty": duty, "stages": [_HELICAL, _HELICAL]}
    one = {"ratio": round(ratio / 3, 1), "duty": duty, "stages": [_HELICAL], "shafts": [{}, thrust]}
    worm = {"ratio": round(2.5 * ratio), "duty": duty | {"torque": torque / 8}, "stages": [_WORM]}
    corner = two | {"stages": [_SPUR, _SPUR, _BEVEL], "duty": duty | {"life": 200}}
    corner |= {"load_cases": [{"name": "both", "shares": [2, 1]}]}
    thin = {"wall": round(rng.uniform(3, 6))}
    shells = {"style": "contoured", "mount": mount}
    return {
        "contoured, spur": two | {"stages": [_SPUR, _SPUR], "housing": shells},
        "contoured, helical": two | {"housing": shells},
        "contoured, thrust": one | {"housing": shells},
        "contoured, motor": two
        | {"motor": f"IEC {frame} {'B14' if frame < 132 else 'B5'}", "housing": shells},
        "contoured, pod": corner | {"housing": {"style": "contoured"}},
        "contoured, two stages, thrust": two | {"shafts": [{}, {}, thrust], "housing": shells},
        "contoured, worm": worm | {"housing": {"style": "contoured"}},
        "contoured, bevel": two | {"stages": [{"type": "bevel"}, _HELICAL], "housing": shells},
        "split": two | {"housing": {"style": "split"}},
        "split, thin wall": (worm if rng.random() < 0.4 else one) | {"housing": {"style": "split"} | thin},
        "plates": one | {"housing": {"style": "plates"}},
        "plates, thin wall": two | {"housing": {"style": "plates"} | thin},
    }


def designs(seed: int, count: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each family in turn, every time with a duty of its own."""
    rng = np.random.default_rng(seed)
    for name in islice(cycle(_families(rng)), count):
        yield name, {"kind": "gearbox", **_families(rng)[name]}


def compared(sized: Any) -> tuple[Beside, Beside]:
    """The tilt of the bore that is nearest to its limit, and the greatest stress."""
    unit, safety = sized.record, sized.resolved.rating.min_shaft_safety
    solved = rate_housing("housing", unit.housing, unit.layout.interior, safety).findings
    checks = {check.name: check for check in (*sized.findings.checks, *solved.checks)}
    tilts = (checks[name] for name in ("housing.bore_tilt", "housing.fe.bore_tilt"))
    stress = max(sized.findings.values.get(f"{each}.stress", 0) for each in ("housing", "housing.feet"))
    share = safety / checks["housing.fe.stress_safety"].value
    return (
        Beside(*(check.value / check.limit for check in tilts)),
        Beside(share * stress / solved.values["housing.fe.stress"], share),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=36)
    parser.add_argument("--only", help="the numbers of some designs, with commas between them")
    options = parser.parse_args()
    print(
        "| | family | N·m in | tilt, closed | elements | stress, closed | elements | s |\n" + "|---" * 8 + "|"
    )
    rows = []
    for number, (name, design) in enumerate(designs(options.seed, options.count), 1):
        if options.only and str(number) not in options.only.split(","):
            continue
        sized = gearwright.size(gearwright.load(design))
        head, start = f"| {number} | {name} | {design['duty']['torque']:.3g} |", time.perf_counter()
        if not sized.record:
            print(head, "no housing |")
            continue
        rows.append(compared(sized))
        print(head, *(f"{each} |" for each in rows[-1]), f"{time.perf_counter() - start:.0f} |", flush=True)
    for title, found in zip(("Tilt", "Stress"), zip(*rows, strict=True), strict=True):
        for which, some in (("all", found), ("near the limit", [each for each in found if each.near])):
            if ratios := [each.ratio for each in some]:
                span = f"{min(ratios):.2f} to {max(ratios):.2f}"
                print(f"{title}, {which}: {len(ratios)} housings, closed over elements {span}")
    sys.exit(any(each.near and each.ratio < 1 for row in rows for each in row))


if __name__ == "__main__":
    main()
