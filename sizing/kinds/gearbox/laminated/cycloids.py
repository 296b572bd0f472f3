"""A cycloidal stage of a laminated gearbox as pieces in their places. In mm and degrees."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.elements.reducers.pins import washer_part
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR, Sun
from gearwright.sizing.kinds.gearbox.laminated.chains import disc_chain, end_float_chain
from gearwright.sizing.kinds.gearbox.laminated.coaxial import FlatStage, Joint, Radii, Site
from gearwright.sizing.kinds.gearbox.laminated.couplers import Coupler, coupler_for
from gearwright.sizing.kinds.gearbox.laminated.cycloid_sizing import (
    Driver,
    FlatCycloid,
    abreast,
    bush_of,
    cam_forces,
    size_flat_cycloid,
)
from gearwright.sizing.kinds.gearbox.laminated.frame import TOP_PLATE, Frame, holes
from gearwright.sizing.kinds.gearbox.laminated.kit import END_FLOAT, Sheet, Spindle, Stack
from gearwright.sizing.kinds.gearbox.laminated.shafts import CORNERS
from gearwright.sizing.kinds.gearbox.stage_line import LineStage, load_factors
from gearwright.sizing.parts.contours import circle_points, equal_angles, hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Shape, Teeth
from gearwright.sizing.stages.cycloidal.sizing import BETWEEN
from gearwright.sizing.stages.cycloidal.stage import Cycloidal

_SHORT = 0.5  # of a bar's end, from the face of the part that it ends in


@dataclass(frozen=True)
class CycloidStage(FlatStage):
    """A motor drives its bar through a `coupler`."""

    sized: FlatCycloid
    coupler: Coupler | None

    def stack(self, frame: Frame, site: Site) -> Sun:
        assert site.driver
        return _Layout(self.sized, frame, site, site.driver).stack(self.coupler)


def cycloid_stage(
    design: GearboxDesign, own: Cycloidal, sheet: Sheet, duty: Duty, driver: Driver
) -> LineStage[CycloidStage]:
    """One whose sizes are given."""
    load = duty_load(duty)
    sized = size_flat_cycloid(design, own, sheet, load, driver)
    drive, disc, findings, coupler = sized.drive, sized.drive.disc, sized.findings, None
    forces = cam_forces(disc, len(drive.bearings), drive.lever * load.torque)
    cams = Joint("cam", sheet.material, disc.face_width, forces, math.inf)
    outside = (disc.pin_circle + disc.pin_diameter) / 2
    if motor := driver.motor:
        torque, across = load_factors(design, load)[1] * load.torque, 2 * outside + 20
        coupler = coupler_for(
            motor, sheet, CORNERS * drive.bore, torque, design.rating.min_key_safety, across
        )
        cams = cams._replace(
            name="coupler", length=min(disc.face_width, coupler.width), engaged=coupler.width
        )
        findings += coupler.findings
    # The output's pins take about as much across the axis as the cams do.
    on_pins = [(sized.hub + sized.seat + sized.span - depth, force) for depth, force in forces]
    bore = drive.output.circle - drive.output.diameter - 2 * CLEAR
    carrier = Joint("carrier", sheet.material, sized.hub, on_pins, bore)
    radii = Radii(outside + sized.wall + 1, outside + CLEAR)
    stage = CycloidStage(cams, carrier, radii, sized.span, sized, coupler)
    return LineStage(stage, -1 / disc.teeth, drive.efficiency, drive.measures, findings)


def _ring_of(diameter: float, count: int, first: float = 0.0) -> list[complex]:
    return [complex(x, y) for x, y, _ in circle_points(diameter, equal_angles(count, first))]


@dataclass(frozen=True)
class _Layout:
    """The whole stage is turned to the angle of its two bars."""

    sized: FlatCycloid
    frame: Frame
    site: Site
    bar: Spindle

    def named(self, name: str, *more: str) -> str:
        return "-".join((name, str(self.site.number), *more))

    def placed(self, places: Sequence[complex]) -> list[complex]:
        return [self.bar.at + at * cmath.rect(1, math.radians(self.bar.angle)) for at in places]

    @property
    def ring_pins(self) -> list[complex]:
        return self.placed(_ring_of(self.sized.drive.disc.pin_circle, self.sized.drive.disc.pins))

    @property
    def output_pins(self) -> list[complex]:
        """In the carrier's own plan."""
        return _ring_of(self.sized.drive.output.circle, self.sized.drive.output.count)

    @property
    def inset(self) -> float:
        """From the carrier, and from the cover, to the nearest washer."""
        return self.bar.shaft.bearing.flange_width + END_FLOAT / 2

    def stack(self, coupler: Coupler | None) -> Sun:
        """The driver's upper bearing is in the cover, unless it has a bay."""
        sized, frame, kit, site, bar = self.sized, self.frame, self.frame.kit, self.site, self.bar
        disc, entry, borne = sized.drive.disc, bar.shaft.bearing, site.rises is not None
        face = round(site.height + sized.hub + sized.seat, 6)
        low, cover = face + self.inset, frame.thickness([bar] * borne)
        high, cover = low + sized.span, max(cover, sized.ring)
        start, under_cover = low - bush_of(bar.shaft, kit.sheet), round(high + self.inset, 6)
        bush = kit.sheet.made_up(self.inset + max(entry.width - entry.flange_width, cover) + 0.35)
        top = round(high + bush + (0.0 if coupler else bar.collar.width), 6)

        mates = self._carrier(face, high - BETWEEN)
        kit.bearing(bar, face, 1, entry.flange_width, bush_of(bar.shaft, kit.sheet))
        if borne:
            kit.bar(bar, start, top + (coupler.width - _SHORT if coupler else site.rises or 0.0))
        kit.step(
            f"Bond a bearing {entry.designation} in the carrier, flange up, and put in its bush. "
            + (
                f"Bond {bar.name} in that, flush below."
                if borne
                else f"Stand {bar.name} in it as a guide, until the cover is on."
            ),
            fixes=True,
        )
        seats = holes(self.ring_pins, disc.pin_diameter, "pin seats", "locating")
        inside = holes([bar.at], disc.pin_circle - disc.pin_diameter - 2 * sized.wall, "round the carrier")
        ring = frame.lay(
            frame.plate([], seats, inside, name=self.named("ring")), face - sized.ring, sized.ring
        )
        foot = under_cover + sized.ring - sized.ring_pin.length
        mates += [
            kit.put(Loose(self.named("ring-pin"), sized.ring_pin, standing(foot, at)))
            for at in self.ring_pins
        ]
        kit.step(
            f"Put {frame.last_tubes} on the bolts, and {ring} on them. Bond the ring's pins in it, standing "
            f"{under_cover + sized.ring - face:.1f} mm proud.",
            fixes=True,
        )
        cam = self._discs(low, mates)
        kit.chains.append(
            disc_chain(f"stages.{site.number}", disc, cam.first, ring.first, (bar.at, self.ring_pins[0]))
        )

        name = TOP_PLATE if borne and site.topmost and not coupler else self.named("cover")
        if not borne:
            passage = holes([bar.at], bar.spacer + 2, "for the spacers")
            laid = frame.lay(frame.plate([], seats, passage, name=name), under_cover, cover)
            kit.step(f"Put {frame.last_tubes} on the bolts, and {laid} on them and on the ring's pins.")
            return Sun(round(start, 6), round(high, 6), frame.top)
        kit.bearing(bar, under_cover, -1, entry.flange_width, bush)
        laid = frame.lay(frame.plate([bar], seats, name=name), under_cover, cover)
        if not coupler:
            kit.collar(bar, high + bush)
        kit.step(
            f"Put the upper bush and a bearing on {bar.name}, flange down. Put {frame.last_tubes} on the "
            f"bolts, trimmed or with washers so that the bar has {END_FLOAT:g} mm of end float, and {laid} "
            "on them and on the ring's pins. "
            f"Bond the bearing into it{', and fit the collar' * (not coupler)}.",
            fixes=True,
        )
        kit.chains.append(end_float_chain(bar.number, kit.sheet, sized.span, entry.flange_width, 1))
        if coupler:
            coupler.stack(frame, bar, top)
        return Sun(round(start, 6), top, frame.top)

    def _carrier(self, face: float, top: float) -> list[str]:
        """With its pins, which end at the height `top`. Gives their names."""
        sized, kit, driven = self.sized, self.frame.kit, self.site.driven
        entry, hexagon = self.bar.shaft.bearing, kit.sheet.hexagon(driven.shaft.flats)
        bore = holes([0j], entry.outside_diameter, f"seat of {entry.designation}", "locating")
        hub = kit.on(
            driven,
            lambda sheet: self._plate("carrier-hub", sheet, hexagon.features(0.0, sheet.thickness)),
            self.site.height,
            sized.hub,
        )
        seat = kit.on(
            driven,
            lambda sheet: self._plate("carrier", sheet, (sheet.holes(bore),)),
            face - sized.seat,
            sized.seat,
        )
        places = (standing(top - sized.pin.length, at) for at in self.placed(self.output_pins))
        names = [kit.put(Loose(self.named("output-pin"), sized.pin, at, driven.name)) for at in places]
        kit.step(
            f"Bond {hub} on {driven.name}, {seat} on that, and the output's pins in both, standing "
            f"{top - face:.1f} mm proud.",
            fixes=True,
        )
        return names

    def _discs(self, low: float, mates: Sequence[str]) -> Stack:
        """Each on its cam and its bearing, between washers from that height. Gives the lowest cam."""
        drive, kit, bar = self.sized.drive, self.frame.kit, self.bar
        disc, count, entry = drive.disc, len(drive.bearings), drive.bearings[0].bearing
        rows = abreast(drive.bearings[0], disc, kit.sheet)
        washer, cams, discs = washer_part(bar.collar.bore, bar.spacer, BETWEEN), [], []
        kit.put(Loose(washer.name, washer, bar.frame(low), bar.name))
        for index, side in enumerate("abc"[:count]):
            height, turn = low + BETWEEN + index * (disc.face_width + BETWEEN), 360 * index / count
            (at,) = self.placed([cmath.rect(disc.eccentricity, math.radians(turn))])
            cams.append(
                kit.stack(
                    self._cam, disc.face_width, standing(height, bar.at, bar.angle + turn), (bar.name, 0.0)
                )
            )
            for row in range(rows):
                place = standing(height + disc.face_width / 2 + (row - rows / 2) * entry.width, at)
                kit.put(Loose(self.named("disc-bearing"), entry, place, bar.name))
            # Each disc is as the first would be once the bar had turned to it. Its holes make up for that.
            layer, place = (
                partial(self._disc, side, turn / disc.teeth),
                standing(height, at, bar.angle - turn / disc.teeth),
            )
            discs.append(
                kit.stack(layer, disc.face_width, place, (bar.name, -bar.turns * disc.pins / disc.teeth))
            )
            kit.contacts += [(name, mate, 1 / abs(bar.turns)) for name in discs[-1].names for mate in mates]
            kit.put(Loose(washer.name, washer, bar.frame(height + disc.face_width), bar.name))
        apart = f" Each cam points {360 // count}° anticlockwise from the one below." * (count > 1)
        kit.step(
            f"Put {washer.name} on {bar.name}. For {' and then '.join(map(str, discs))}: bond {cams[0]} on "
            f"the bar, {rows} × {entry.designation} midway on that, and the disc's layers to the bearing and "
            f"to each other; then add another washer.{apart} All the discs' layers have the same face up as "
            "when they were cut, and their marks over each other. Grease the lobes and the pins.",
            fixes=True,
        )
        return cams[0]

    # Layers

    def _plate(self, name: str, sheet: Sheet, bore: Shape) -> Part:
        pins, diameter = self.output_pins, self.sized.pin.diameter
        outline = hull(
            [Corner(round(at.real, 9), round(at.imag, 9), diameter / 2 + self.sized.wall) for at in pins]
        )
        seats = sheet.holes(holes(pins, diameter, "pin seats", "locating"))
        return sheet.part(self.named(name), sheet.pad(outline), seats, *bore)

    def _cam(self, sheet: Sheet) -> Part:
        drive = self.sized.drive
        outline = sheet.pad(
            [Corner(drive.disc.eccentricity, 0.0, drive.bearings[0].bearing.bore / 2 - sheet.allowance)]
        )
        bore = sheet.hexagon(self.bar.shaft.flats).features(0.0, sheet.thickness)
        return sheet.part(self.named("cam"), outline, *bore)

    def _disc(self, side: str, angle: float, sheet: Sheet) -> Part:
        """Its mark is a small hole between the first two of the output's."""
        drive, output, entry = self.sized.drive, self.sized.drive.output, self.sized.drive.bearings[0].bearing
        drilled = (
            holes([0j], entry.outside_diameter, f"seat of {entry.designation}", "locating"),
            holes(_ring_of(output.circle, output.count, angle), output.hole, "for the output's pins"),
            holes(
                _ring_of(output.circle, 1, angle + 180 / output.count),
                round(0.7 * self.sized.wall, 1),
                "timing mark",
            ),
        )
        teeth = Teeth(replace(drive.disc, face_width=sheet.thickness))
        return sheet.part(
            self.named("disc", side), teeth, *map(sheet.holes, drilled), made_of=drive.around.disc
        )
