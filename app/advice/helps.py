"""What helps each kind of check, in the element's own terms, and where each kind of design has a key for it.

A check's value grows about as the size to the power that stands beside the term.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from gearwright.sizing.core.results import Check, Subject

Term = Literal[
    "wider", "coarser", "longer", "stronger", "tougher", "harder", "bearing", "smoother", "cooler",
    "allowed", "sized", "lighter",
]  # fmt: skip

_KEY: Mapping[Term, float] = {"longer": 1, "sized": 0, "lighter": 1}
_SHAFT: Mapping[Term, float] = {"stronger": 0, "sized": 0, "lighter": 1}
_LOOP: Mapping[Term, float] = {"wider": 1, "sized": 0, "lighter": 1}
_SEAT: Mapping[Term, float] = {"stronger": 0, "sized": 0, "lighter": 1}
_DISC: Mapping[Term, float] = {"harder": 0, "sized": 0, "lighter": 0.5}

HELPS: Mapping[str, Mapping[Term, float]] = {
    "gear.bending": {"wider": 0.9, "coarser": 2, "tougher": 0, "sized": 0, "lighter": 0.9},
    "gear.pitting": {"wider": 0.45, "coarser": 1, "harder": 0, "sized": 0, "lighter": 0.45},
    "gear.heat": {"wider": 1, "coarser": 1.5, "sized": 0, "lighter": 1},
    "gear.wear": {"wider": 1, "coarser": 2, "sized": 0, "lighter": 1},
    "gear.scuffing": {"smoother": 0.3, "lighter": 0.7},
    "worm.wear": {"coarser": 1, "sized": 0, "lighter": 0.5},
    "cycloid.contact": _DISC,
    "cycloid.hole": _DISC,
    "carrier.pressure": {"sized": 0, "lighter": 0.5},
    "key.shear": _KEY,
    "key.pressure": _KEY,
    "shaft.fatigue": _SHAFT,
    "shaft.yield": _SHAFT,
    "shaft.slope": {"sized": 0, "lighter": 1},
    "shaft.deflection": {"sized": 0, "lighter": 1},
    "bearing.life": {"bearing": 3, "sized": 0, "lighter": 3},
    "bearing.static": {"bearing": 1, "sized": 0, "lighter": 1},
    "belt.power": _LOOP,
    "belt.life": {**_LOOP, "wider": 4, "lighter": 4},
    "chain.power": _LOOP,
    "chain.static": _LOOP,
    "dowel.pressure": _SEAT,
    "housing.yield": _SEAT,
    "oil.heat": {"sized": 0, "cooler": 0.7},
    "oil.temperature": {"coarser": 1.5, "lighter": 1},
    "operator.force": {"longer": 1, "allowed": 0, "lighter": 1},
    "layout.envelope": {"allowed": 0},
    "radiator.heat": {"wider": 0.5, "sized": 0, "lighter": 1},
}


class Row(NamedTuple):
    """The keys by term, with spaces between them, for the checks that are `about` that and have such `codes`.

    `{stage}` and the like stand for the keys of what the check is about, and `*` for each item of a list. The
    first row to have a term decides it. A cure changes the first of its keys that the design gives, and
    leaves out those after a `/`; but "sized" leaves out all its keys.
    """

    keys: Mapping[Term, str]
    about: Subject | None = None
    codes: tuple[str, ...] = ()

    def suits(self, check: Check) -> bool:
        """A row that names no subject suits any, and likewise with no codes."""
        return self.about in (None, *dict(check.about)) and check.code in (self.codes or (check.code,))


def _teeth(at: str, sized: str = "") -> Row:
    """The keys of a pair or stage, under the prefix `at`."""
    room = f"{at}center_distance {at}backlash {at}pinion.mounting_distance {at}wheel.mounting_distance"
    room += f" {at}worm.pitch_diameter {at}worm.length {at}wheel.face_width {at}rack.length {at}rack.height"
    room += f" {at}ring.rim_diameter {at}ring.bolt_circle.diameter"
    material = at + "{gear}.material" + " gear_material" * bool(at)
    keys: dict[Term, str] = {
        "wider": f"{at}face_width / {at}pinion.mounting_distance {at}wheel.mounting_distance {sized}",
        "coarser": f"{at}module {at}diametral_pitch / {room} {sized}",
        "tougher": material,
        "harder": material,
    }
    return Row(keys, "gear")


_KEYS, _BEARINGS = ("key.shear", "key.pressure"), ("bearing.life", "bearing.static")
_DUTY = Row({"lighter": "duty.power duty.torque", "smoother": "rating.flank_roughness"})
_CASE = "housing.wall housing.screw"
_SHAFTS = "shafts.*.bearing shafts.*.second_bearing shafts.*.end_diameter shafts.*.end_length"
_SHAFT_KEYS = "{shaft}.bearing {shaft}.second_bearing {shaft}.end_diameter {shaft}.end_length"

GEARS = (_teeth(""), _DUTY)
CYCLOIDAL = (
    Row({"sized": "disc.bearing face_width pin_circle pin_diameter eccentricity"}, codes=_BEARINGS),
    Row(
        {
            "harder": "disc.material",
            "sized": "face_width pin_circle pin_diameter eccentricity disc.bearing eccentric_bore",
        }
    ),
    _DUTY,
)
BELTS = (Row({"wider": "belts", "sized": "belts width"}), _DUTY)
CHAINS = (Row({"wider": "strands", "sized": "chain strands links", "allowed": "max_diameter"}), _DUTY)
SHAFT = (
    Row({"sized": "{seat}.key_length {seat}.keys {seat}.diameter {seat}.hub_length"}, "seat", _KEYS),
    Row(
        {"bearing": "{seat}.bearing / {seat}.type", "sized": "{seat}.bearing {seat}.diameter"},
        "seat",
        _BEARINGS,
    ),
    Row(
        {
            "stronger": "material",
            "sized": "supports.*.bearing supports.*.diameter loads.*.diameter "
            "loads.*.key_length collar_diameter collar_at",
        }
    ),
)
BEARING_HOUSING = (
    Row(
        {
            "bearing": "bearing / bearing_type bolt_spacing center_height",
            "sized": "bearing shaft_diameter bolt_spacing center_height",
        },
        codes=_BEARINGS,
    ),
    Row({"stronger": "material", "sized": "wall base_thickness bolt_spacing center_height"}),
)
GEARBOX = (
    _teeth("{stage}.", f"{_SHAFTS} {_CASE}"),
    Row({"wider": "{stage}.drive.belts {stage}.drive.strands"}, "stage"),
    Row({"harder": "{stage}.disc.material gear_material"}, "stage"),
    Row({"longer": "{shaft}.end_length"}, "shaft end", _KEYS),
    Row({"sized": _SHAFT_KEYS}, "shaft"),
    Row({"sized": "housing.cooling", "cooler": "housing.running_share"}, codes=("oil.heat",)),
    Row({"stronger": "housing.material", "sized": _CASE}, "housing"),
    Row({"allowed": "envelope"}, codes=("layout.envelope",)),
    _DUTY,
)
_WORMS = "worm.module worm.starts worm.pitch_diameter worm.journal_diameter wheel.teeth wheel.face_width"
WRENCH = (
    Row({"longer": "operator.crank_length", "allowed": "operator.max_force"}, codes=("operator.force",)),
    Row({"sized": _WORMS}, "worm drive"),
    Row({"sized": "sun.seat_diameter sun.bore wheel.key_length wheel.key_count"}, "sun's shaft"),
    Row({"wider": "spur.face_width", "tougher": "{gear}.material", "harder": "{gear}.material"}, "stage"),
    Row({"stronger": "spindle.material"}, "spindle"),
    Row({"stronger": "spindle.socket_material"}, "socket"),
    Row({"stronger": "housing.material"}, "housing"),
    Row({"lighter": ""}, "limiter"),  # Its load is the torque at which it slips.
    Row({"lighter": "nuts.loosen_torque"}),
)
CVT_DRIVE = (
    Row(
        {
            "wider": "{chain}.strands / shafts.second_bearings shafts.third_bearings shafts.axle_bearings",
            "allowed": "{chain}.max_diameter",
        },
        "chain",
    ),
    Row({"stronger": "shafts.housing_material"}, "housing"),
    Row({"sized": "{shaft}", "stronger": "shafts.material"}, "shaft"),
)
RADIATOR = (
    Row({"sized": "core.width core.height core.air_speed inlet.height duct.length", "lighter": "duty.heat"}),
)

ROWS: Mapping[str, tuple[Row, ...]] = {
    **dict.fromkeys(("gear-pair", "rack-pinion", "planetary", "bevel-pair", "worm-set"), GEARS),
    "cycloidal": CYCLOIDAL,
    "belt-drive": BELTS,
    "chain-drive": CHAINS,
    "shaft": SHAFT,
    "bearing-housing": BEARING_HOUSING,
    "gearbox": GEARBOX,
    "wrench": WRENCH,
    "cvt-drive": CVT_DRIVE,
    "radiator": RADIATOR,
}
