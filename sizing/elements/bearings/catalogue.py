"""Rolling bearings as records, and the packaged table of them."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal, cast

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.table import read_table

BearingType = Literal["deep-groove", "angular-contact", "tapered", "cylindrical", "needle", "thrust"]

PAIRED_TYPES = ("angular-contact", "tapered")
# Speed times mean diameter, in rpm·mm, that an open bearing stands in grease.
_SPEED_FACTORS = {
    "deep-groove": 480e3,
    "angular-contact": 360e3,
    "tapered": 280e3,
    "cylindrical": 380e3,
    "needle": 240e3,
    "thrust": 140e3,
}
# Suffixes that change neither size nor load ratings: seals; shields; clearance, precision, cage and design.
_SEALS = r"2?RS[HLR1]?|2?HRS|DDU?|DU|LLU|LU|2?NSE9?|UU"
_OTHERS = r"2?ZR?|ZZE?|2?RZ|VV|LLB|C[2-5MN]|P[0456]|CP|EP|E|J2?|JR|Q|M|A|TN9?|TV[HP]2?|XL"
_SUFFIXES = re.compile(rf"(?:[ ./-]?(?:{_SEALS}|{_OTHERS})){{0,5}}")
SEALED_SPEED = 0.6  # of an open bearing's in grease
# Least height of a shoulder by the bearing's corner radius, in mm: (radius, radial load, heavy thrust).
_SHOULDER_HEIGHTS = (
    (0.3, 1.0, 1.25),
    (0.6, 2.0, 2.5),
    (1.0, 2.5, 3.0),
    (1.1, 3.25, 3.5),
    (1.5, 4.0, 4.5),
    (2.0, 4.5, 5.0),
    (2.1, 5.5, 6.0),
    (3.0, 6.5, 7.0),
)


@dataclass(frozen=True)
class Bearing:
    """A single-row bearing, in mm, N and kg.

    `corner_radius` is the largest fillet that its seats may have. `f0` is ISO 76's factor of a deep-groove
    bearing; `contact_angle` is in degrees and `limiting_speed` in rpm. `confirmed` is false where the
    ratings have no second source. A flange stands out of the outer ring, flush with one face.
    """

    designation: str
    type: BearingType
    bore: float
    outside_diameter: float
    width: float
    corner_radius: float
    dynamic_rating: float
    static_rating: float
    mass: float
    f0: float = 14.0
    contact_angle: float = 0.0
    limiting_speed: float | None = None
    confirmed: bool = True
    sealed: bool = False
    flange_diameter: float = 0.0
    flange_width: float = 0.0

    @property
    def paired(self) -> bool:
        """Whether it takes thrust one way only, and needs a second bearing set against it."""
        return self.type in PAIRED_TYPES

    @property
    def has_rollers(self) -> bool:
        """Whether it rolls on rollers, and not on balls."""
        return self.type in ("tapered", "cylindrical", "needle")

    @property
    def radial_only(self) -> bool:
        """Whether its rings slide apart under any thrust."""
        return self.type in ("cylindrical", "needle")

    @property
    def pitch_diameter(self) -> float:
        """Midway between its bore and its outside, in mm."""
        return (self.bore + self.outside_diameter) / 2

    @property
    def greatest_speed(self) -> float:
        """The limiting speed in rpm; where the table has none, an estimate for grease from n·dm."""
        return self.limiting_speed or _SPEED_FACTORS[self.type] / self.pitch_diameter

    @property
    def seat_fillet(self) -> float:
        """The largest usual fillet in mm that its corners clear."""
        return max(
            (r for r in (0.3, 0.6, 1.0, 1.5, 2.0, 2.5) if r <= self.corner_radius), default=self.corner_radius
        )

    @property
    def shaft_shoulder(self) -> float:
        """The least diameter of the shaft's shoulder (dₐ) in mm."""
        return self.bore + 2 * self._shoulder_height

    @property
    def housing_shoulder(self) -> float:
        """The greatest bore of the housing's shoulder (Dₐ) in mm."""
        return self.outside_diameter - 2 * self._shoulder_height

    @property
    def inner_ring_diameter(self) -> float:
        """About where the inner ring's face ends, in mm. What turns with the shaft stays inside it."""
        return self.bore + 2 * self._ring_height

    @property
    def outer_ring_bore(self) -> float:
        """About where the outer ring's face begins, in mm. What stands still stays outside it."""
        return self.outside_diameter - 2 * self._ring_height

    @property
    def load_center(self) -> float:
        """Where the load line meets the axis, in mm from the outer ring's thrust face (a)."""
        return self.width / 2 + self.pitch_diameter / 2 * math.tan(math.radians(self.contact_angle))

    @cached_property
    def _shoulder_height(self) -> float:
        if self.type == "thrust":
            return 0.3 * (self.outside_diameter - self.bore)  # the shoulders reach past the balls
        row = next((row for row in _SHOULDER_HEIGHTS if self.corner_radius <= row[0]), None)
        height = row[2 if self.contact_angle else 1] if row else 2.25 * self.corner_radius
        return min(height, 0.2 * (self.outside_diameter - self.bore))

    @cached_property
    def _ring_height(self) -> float:
        return max(0.15 * (self.outside_diameter - self.bore), self._shoulder_height)


@cache
def standard_bearings() -> tuple[Bearing, ...]:
    """The packaged bearings that any search chooses from."""
    return tuple(_from_row(row) for row in read_table("rolling_bearings"))


@cache
def special_bearings() -> tuple[Bearing, ...]:
    """The miniature, thin, inch, flanged and needle series, which are used only where they are asked for."""
    return tuple(_from_row(row) for row in read_table("special_bearings"))


def bearings_for(catalogue: Sequence[Bearing], kind: str, bore: float | None = None) -> list[Bearing]:
    """Those of a type, and of a bore if that is given. The special ones serve where no standard one does."""

    def suited(entries: Sequence[Bearing]) -> list[Bearing]:
        plain = (entry for entry in entries if entry.type == kind and not entry.flange_width)
        return [entry for entry in plain if not bore or abs(entry.bore - bore) < 1e-3]

    return suited(catalogue) or suited(special_bearings() if catalogue is standard_bearings() else ())


def bearing(designation: str, catalogue: Sequence[Bearing] | None = None) -> Bearing:
    """The bearing of that designation, such as "6205" or "7205B".

    One of the packaged table may have a maker's suffixes for seals, shields, clearance and cage, as in
    "6304-2RS/C3". It keeps its size and its load ratings; seals that rub lower its limiting speed.
    """
    packaged = (*standard_bearings(), *special_bearings())
    entries = packaged if not catalogue or catalogue is standard_bearings() else catalogue
    by_name = {entry.designation: entry for entry in entries}
    if designation in by_name:
        return by_name[designation]
    written = " ".join(designation.upper().split())
    plain = re.sub(
        r"^61(?=[89]\d\d)",
        "6",
        re.sub(r"(?<=^NU) |(?<=^NU \d{3}) (?=E)|(?<=^NU\d{3}) (?=E)|(?<=^7\d{3})[ .-](?=B)", "", written),
    )
    for entry in packaged:
        suffix = plain.removeprefix(entry.designation)
        if suffix != plain and by_name.get(entry.designation) == entry and _SUFFIXES.fullmatch(suffix):
            sealed = bool(re.search(_SEALS, suffix))
            speed = SEALED_SPEED * entry.greatest_speed if sealed else entry.limiting_speed
            return replace(entry, designation=written, limiting_speed=speed, sealed=sealed)
    raise DesignError("bearing", f"{designation!r} is not in the table", _remedy(designation, by_name))


def _remedy(designation: str, known: Collection[str]) -> str:
    """Offers the same bearing with another suffix. One that differs by a digit is of another size."""
    stem = re.match(r"[A-Z]*\d+", designation.upper().replace(" ", ""))
    alike = [name for name in known if stem and re.fullmatch(rf"{stem[0]}(\D.*)?", name.upper())]
    if alike:
        return f"Try {alike[0]!r}"
    return f"Give one such as {next(iter(known))!r}, leave it out, or list it in a bearing_table"


def described_bearing(designation: str, bearing_type: BearingType, figures: Mapping[str, float]) -> Bearing:
    """A bearing from a table's figures, with estimates for those that it may leave out."""
    given = dict(figures)
    bore, outside = given["bore"], given["outside_diameter"]
    # Rolling bearings weigh about this share of a solid steel ring of their size.
    given.setdefault("mass", 0.73 * 7.85e-6 * math.pi / 4 * (outside**2 - bore**2) * given["width"])
    e = given.pop("e", None)
    if bearing_type == "angular-contact":
        given["contact_angle"] = 40.0
    elif bearing_type == "tapered" and e:
        given["contact_angle"] = math.degrees(math.atan(e / 1.5))
    return Bearing(designation, bearing_type, confirmed=True, sealed=False, **given)


def _from_row(row: Mapping[str, str]) -> Bearing:
    words = ("designation", "type", "confirmed")
    figures = {name: float(text) for name, text in row.items() if text and name not in words}
    entry = described_bearing(row["designation"], cast(BearingType, row["type"]), figures)
    return entry if row["confirmed"] == "yes" else replace(entry, confirmed=False)
