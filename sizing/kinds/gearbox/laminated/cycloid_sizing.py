"""Sizes a cycloidal stage for a laser: flat discs and cams, bought dowels and bearings. In mm, N and N·m.

The ring's pins span between two plates. The output's pins stand in a carrier, whose lower layers are on the
driven bar and whose upper ones hold a bearing for the end of the driver.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.settings import application_factor
from gearwright.sizing.elements.joints.dowels import Dowel, dowels_of, rate_dowel
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.bearings import InnerBearing, inner_bearings
from gearwright.sizing.elements.reducers.cycloid import CycloidDisc
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.coaxial import PAST_BEARING
from gearwright.sizing.kinds.gearbox.laminated.kit import DOWELS, END_FLOAT, MOST_LAYERS, Sheet
from gearwright.sizing.kinds.gearbox.laminated.shafts import (
    CORNERS,
    HexShaft,
    Loading,
    likely_flats,
    size_hex_shaft,
)
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import load_factors
from gearwright.sizing.parts.chains import PRINT_ERROR
from gearwright.sizing.stages.cycloidal import sizing
from gearwright.sizing.stages.cycloidal.sizing import BETWEEN, Cycloid, OutputPins, Seats, Surroundings
from gearwright.sizing.stages.cycloidal.stage import Cycloidal, CycloidalKeys

CLEARANCE = 2 * PRINT_ERROR  # for a cam and a pin that are both out of place
CARRIER_GAP = 1.0  # from the carrier to the ring round it
_SHORTENINGS = (0.8, 0.68, 0.55)
_LEAST_OFFSET, _LEAST_WIDTH, _LARGEST = 0.6, 5.0, 500.0
_CAM_WALL = 1.5  # at the corners of its hexagon
_DEEPEST = 2.5  # diameters of a pin's seat, beyond which it bears nothing
_LIKELY_BAY = 20.0  # the length of a spur stage's, whose bar overhangs
_FORCE_STEP = 1.15  # Discs whose forces lie within it are tried on one bar.
_OUTPUT_PINS = 6  # More would not share the load.
_STRIDE, _MOST_TRIED = 1.04, 16  # by which the next disc is larger than one that failed, and how many may


@dataclass(frozen=True)
class FlatCycloid:
    """A drive whose carrier has a `hub` on the driven bar, under a `seat` for the driver's bearing.

    Those are thicknesses, as is that of the `ring` plate. No hole comes nearer to an edge than the `wall`.
    """

    drive: Cycloid
    pin: Dowel
    ring_pin: Dowel
    hub: float
    seat: float
    ring: float
    wall: float
    findings: Findings = field(compare=False, repr=False)

    @property
    def span(self) -> float:
        """Of its cams, with a washer on either side of each."""
        return round(self.drive.stack + 2 * BETWEEN, 6)

    @property
    def bulk(self) -> float:
        """The volume of sheet that it takes, roughly, with a plate of the frame."""
        disc = self.drive.disc
        across = disc.pin_circle + disc.pin_diameter
        return (across + 22) ** 2 * 4 * self.ring + across**2 * (self.drive.stack + self.hub / 2)


class Driver(NamedTuple):
    """The table of the bar that carries the cams, and that bar once it is sized.

    It may be `overhung` from a bay, or joined to a `motor`.
    """

    keys: ShaftKeys
    overhung: bool
    motor: Motor | None = None
    shaft: HexShaft | None = None


def cam_forces(disc: CycloidDisc, count: int, force: float) -> list[tuple[float, complex]]:
    """Each cam's depth under the uppermost washer's top, and its force. One has more than the mean."""
    return [
        (
            BETWEEN + disc.face_width / 2 + n * (disc.face_width + BETWEEN),
            1j * cmath.rect(force * (sizing.UNEVEN if count > 1 and not n else 1), math.tau * n / count),
        )
        for n in range(count)
    ]


def abreast(inner: InnerBearing, disc: CycloidDisc, sheet: Sheet) -> int:
    """Whether one such bearing or two fill half of a disc's outer layers at least; 0 if neither fits.

    Each is rated as if it were alone.
    """
    spare = {count: round(disc.face_width - count * inner.bearing.width, 6) for count in (1, 2)}
    most = sheet.thickness if disc.face_width > 2 * sheet.thickness else disc.face_width
    return next((count for count, each in spare.items() if 0 <= each <= most), 0)


def bush_of(shaft: HexShaft, sheet: Sheet) -> float:
    """The length of that in the carrier's bearing."""
    return sheet.made_up(shaft.bearing.width)


def size_flat_cycloid(
    design: GearboxDesign, own: Cycloidal, sheet: Sheet, load: Load, driver: Driver
) -> FlatCycloid:
    """The one that takes about the least sheet and passes, or the nearest miss. It has its lobes."""
    keys = own.keys
    for key in (key for key in ("rollers", "eccentric_bore", "ring_pins") if getattr(keys, key)):
        raise DesignError(key, "a drive of flat parts has bare dowels, and cams on its bar", "Leave it out")
    if keys.face_width and not math.isclose(whole := sheet.made_up(keys.face_width), keys.face_width):
        raise DesignError(
            "face_width", f"the discs are stacked from a sheet of {sheet.thickness:g}", f"Use {whole:g}"
        )
    if keys.pin_diameter and keys.pin_diameter not in (2.0, 2.5, *DOWELS):
        sizes = ", ".join(f"{each:g}" for each in DOWELS)
        raise DesignError("pin_diameter", "the ring's pins are bought dowels", f"Use one of {sizes}")
    frame = min(sheet.material, material(design.housing.material), key=lambda each: each.yield_strength)
    least = CREEP_SAFETY if frame.family == "plastic" else design.rating.min_shaft_safety
    made_of = material(keys.disc.material) if keys.disc and keys.disc.material else sheet.material
    around = Surroundings(made_of, frame, own.shared.rating, own.shared.lubrication, least, sheet.allowance)
    return _Search(design, keys, sheet, load, driver, replace(around, rough=True)).best()


@dataclass(frozen=True)
class _Search:
    design: GearboxDesign
    keys: CycloidalKeys
    sheet: Sheet
    load: Load
    driver: Driver
    around: Surroundings
    shafts: dict[tuple[float, float], HexShaft] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return self.keys.discs or 2

    def best(self) -> FlatCycloid:
        """Discs whose lobes cannot last are rated only if no other can be made, and then the largest."""
        refusals, discs = list[DesignError](), sorted(self._discs(), key=self._bulk)

        def rated(some: Iterator[CycloidDisc], most: int) -> Iterator[FlatCycloid]:
            failed = list[float]()
            for disc in some:
                if len(failed) >= most:
                    return
                if failed and abs(math.log(self._bulk(disc) / failed[-1])) < len(failed) * math.log(_STRIDE):
                    continue
                try:
                    yield self._rated(disc)
                    failed.append(self._bulk(disc))
                except DesignError as error:
                    refusals.append(error)

        lasting = (each for each in discs if sizing.lobes_last(each, self.count, self.load, self.around))
        sizing.lasting_contact(self.around.disc, self.load)
        for some, most in ((lasting, _MOST_TRIED), (reversed(discs), 3)):
            try:
                return first_passing(rated(some, most))
            except ValueError:  # None can be made.
                continue
        raise refusals[-1]

    def _bulk(self, disc: CycloidDisc) -> float:
        return (disc.pin_circle + 15) ** 2 * (self.count * disc.face_width + 6 * self.sheet.thickness)

    def _discs(self) -> Iterator[CycloidDisc]:
        """With the stoutest dowels that have room. Raises DesignError if none is sound."""
        keys, sheet, refusals = self.keys, self.sheet, list[DesignError]()
        assert keys.lobes
        layers = (sheet.thickness * n for n in range(1, MOST_LAYERS + 1))
        widths = list(
            held_or(
                keys.face_width, [b for b in layers if b >= _LEAST_WIDTH] or [sheet.made_up(_LEAST_WIDTH)]
            )
        )
        clearance, found = (CLEARANCE if keys.clearance is None else keys.clearance) + sheet.allowance, False
        for circle in held_or(keys.pin_circle, [each for each in sizing.CIRCLES if each <= _LARGEST]):
            usual = {max(round(k * circle / (keys.lobes + 1) * 10) / 20, _LEAST_OFFSET) for k in _SHORTENINGS}
            for offset in held_or(keys.eccentricity, sorted(usual, reverse=True)):
                disc = CycloidDisc(keys.lobes, circle, 0.0, offset, 0.0, clearance)
                apart = circle * math.sin(math.pi / disc.pins) - self._web
                room = min(sizing.stoutest_pin(disc), apart, max(circle / 12, 5))
                pin = keys.pin_diameter or max((d for d in DOWELS if d <= room), default=DOWELS[0])
                disc = replace(disc, pin_diameter=pin)
                try:
                    sizing.require_sound(
                        disc, keys.model_copy(update={"pin_diameter": pin, "eccentricity": offset})
                    )
                    if pin > apart:
                        cause = "too little of the ring's plates is left between the pins"
                        raise DesignError("pin_circle", cause, "Use a larger one, or thinner pins")
                except DesignError as error:
                    refusals.append(error)
                    continue
                found = True
                yield from (replace(disc, face_width=width) for width in widths)
        if not found:
            raise refusals[-1]

    @property
    def _web(self) -> float:
        """The least that a beam leaves between two cuts."""
        return max(2.5, self.sheet.thickness / 2)

    def _shaft(self, disc: CycloidDisc) -> HexShaft:
        """The driver; until that is sized, one under the most that the cams may load it with."""
        if self.driver.shaft:
            return self.driver.shaft
        force = sizing.ACROSS * 1000 * self.load.torque / disc.eccentricity / self.count
        force = _FORCE_STEP ** math.ceil(math.log(force, _FORCE_STEP))
        if known := self.shafts.get((force, disc.face_width)):
            return known
        span = _LIKELY_BAY if self.driver.overhung else self.count * (disc.face_width + BETWEEN) + BETWEEN
        top = -PAST_BEARING if self.driver.overhung else span
        forces = [(top - depth, each) for depth, each in cam_forces(disc, self.count, force)]
        loading = Loading(self.load, forces, span, 1, disc.face_width)
        shaft = size_hex_shaft(self.design, self.driver.keys, loading, self.sheet.material)
        return self.shafts.setdefault((force, disc.face_width), shaft)

    def _rated(self, disc: CycloidDisc) -> FlatCycloid:
        """With the smallest bearing and the lightest pins that pass, or the nearest miss."""
        keys, sheet, wall = self.keys, self.sheet, max(self._web, disc.pin_circle / 45)
        cause = "a ball bearing on a cam, and dowels that are sold, have no room in such a disc"
        remedy = "Use a larger one or a thinner sheet, or leave out face_width and disc.bearing"
        refusal = DesignError("pin_circle", cause, remedy)
        if dowels_of(disc.pin_diameter)[-1].length < self.count * disc.face_width + 2 * sheet.thickness:
            raise refusal
        listed = inner_bearings(
            keys.disc.bearing if keys.disc and keys.disc.bearing else "ball", self.around.disc, "disc.bearing"
        )
        if listed[0].form != "ball":
            raise DesignError("disc.bearing", "needles cannot run on a cut cam", "Use a ball bearing")

        def fitting(flats: float) -> list[InnerBearing]:
            reach = abs(complex(flats / 2 + disc.eccentricity, flats / math.sqrt(12))) + sheet.allowance
            own = (e for e in listed if e.bearing.bore >= 2 * (reach + _CAM_WALL) and abreast(e, disc, sheet))
            return sorted(own, key=lambda each: (each.bearing.outside_diameter, each.bearing.mass))[:3]

        thinnest = fitting(6.0)
        if not thinnest or not self._outputs(disc, thinnest[0].bearing.outside_diameter, wall):
            raise refusal
        shaft = self._shaft(disc)
        torque = load_factors(self.design, self.load)[1] * self.load.torque * disc.teeth

        def drives() -> Iterator[FlatCycloid]:
            for inner in fitting(shaft.flats):
                within = max(inner.bearing.outside_diameter, shaft.bearing.flange_diameter - wall)
                for pins in self._outputs(disc, within, wall):
                    if own := self._drive(disc, inner, pins, shaft, torque, wall):
                        yield own
                        failing = {each.code for each in own.findings.checks if not each.ok}
                        if "cycloid.contact" in failing:
                            return
                        if any(code.startswith("bearing") for code in failing):
                            break

        try:
            return first_passing(drives())
        except ValueError:
            raise refusal from None

    def _outputs(self, disc: CycloidDisc, within: float, wall: float) -> list[OutputPins]:
        """Those that clear that diameter, and whose carrier turns inside the ring's plate; lightest first."""
        outer = max(wall, 2 * wall + CARRIER_GAP - 2 * disc.eccentricity - 2 * disc.clearance)
        fullest = (sizing.pins_of(disc, each, each, wall, outer) for each in DOWELS)
        return [
            replace(pins, count=_OUTPUT_PINS)
            for pins in fullest
            if pins.circle - pins.hole >= within + 2 * wall and pins.count >= _OUTPUT_PINS
        ]

    def _drive(
        self,
        disc: CycloidDisc,
        inner: InnerBearing,
        pins: OutputPins,
        shaft: HexShaft,
        torque: float,
        wall: float,
    ) -> FlatCycloid | None:
        """None if no dowels are sold of such lengths, or the driven bar has no room between them."""
        sheet, design, load, around = self.sheet, self.design, self.load, self.around
        inset, stack = shaft.bearing.flange_width + END_FLOAT / 2, self.count * (disc.face_width + BETWEEN)
        seat, ring = (
            sheet.made_up(bush_of(shaft, sheet) - inset + 0.5),
            sheet.made_up(0.75 * disc.pin_diameter),
        )
        between = stack + BETWEEN + 2 * inset
        ring_pin = next((e for e in dowels_of(disc.pin_diameter) if e.length >= between + 2 * ring), None)
        flats = likely_flats(design, torque, math.inf, sheet.material)
        if not ring_pin or pins.circle - pins.diameter - 2 * wall < CORNERS * flats:
            return None
        # The ring's pins stand proud under their plate, but not under the carrier.
        least = max(ring_pin.length - between - ring - seat, _DEEPEST * pins.diameter - seat, _LEAST_WIDTH)
        hubs = [sheet.made_up(least) + n * sheet.thickness for n in range(12)]
        hubs = [each for each in hubs if likely_flats(design, torque, each, sheet.material) <= flats] or hubs
        for hub in hubs[:3]:
            ends = {pin: pin.length - stack - inset - seat for pin in dowels_of(pins.diameter)}
            if suited := [pin for pin, end in ends.items() if hub / 2 <= end <= hub + 1e-6]:
                pin = suited[-1]
                break
        else:
            return None
        running = application_factor(around.service) * max(step.torque for step in load.steps)
        peak = max(running, load.peak or 0.0)
        seats = Seats(inset, min(seat + ends[pin], _DEEPEST * pins.diameter), ring)
        support = InnerBearing(shaft.bearing, "ball")
        candidate = sizing.Candidate(
            disc, (inner,) * self.count, pins, support, load, around, running, peak, seats
        )
        drive = candidate.sized(self.keys.own_keys, shaft.flats, on_motor=True)
        shear = 2000 * peak * load.torque * disc.teeth * drive.efficiency / pins.circle / pins.count
        joint = rate_dowel(
            pin, shear, sheet.material, min(ends[pin], _DEEPEST * pins.diameter), min_safety=around.min_safety
        )
        values: dict[str, Value] = {
            "ring.pins.designation": ring_pin.designation,
            "carrier.thickness": mm(hub + seat),
        }
        findings = drive.findings + joint.under("output_pins") + Findings(values)
        return FlatCycloid(drive, pin, ring_pin, hub, seat, ring, wall, findings)
