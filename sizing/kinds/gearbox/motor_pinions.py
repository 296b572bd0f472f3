"""Pinions that sit on their motors' own shafts, round the first wheel. In mm, N and N·m."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Axis, Envelope
from gearwright.sizing.drivetrain.stage import ToothLoad
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_findings, hub_opening
from gearwright.sizing.elements.motors.pinions import BETWEEN_MOTORS, MotorPinions
from gearwright.sizing.elements.motors.rating import GRAVITY, overhung_moment, shaft_findings
from gearwright.sizing.housings.interior import Interior, MotorSeat
from gearwright.sizing.kinds.gearbox.axial_placement import LEAST_GAP, Station
from gearwright.sizing.kinds.gearbox.clearances import shaft_envelopes, shaft_gap
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.mounts import Mount
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.parts.shapes import Bore, Shape, Step, Teeth, Turned

_THINNEST_PLATE, _THINNEST_PAD = 3.0, 10.0  # for what must be known before the housing is
_LEAST_HUB = 1.5  # over a keyway
_PAST_FLAT = 0.3
_ON_SHAFT = 0.75  # of a pinion's width, at least


def require_pinions_fit(duty: ShaftDuty) -> None:
    """Refuses a train whose first stage is not a plain pair, and keys for a shaft that is the motor's."""
    own = [stage for stage in duty.train.stages if duty.number in stage.link.shafts]
    if len(own) > 1 or len(own[0].wheels) > 2 or own[0].link.speed:
        cause = "a motor's shaft carries one pinion, which meshes with its wheel"
        raise DesignError("motor", cause, "Begin with a plain spur or helical stage")
    if duty.keys.model_copy(update={"direction": None}) != ShaftKeys():
        raise DesignError("shafts.1", "the first shaft is the motor's", "Leave its table empty")


@dataclass(frozen=True)
class PlacedPinions:
    """The pinions of a `station`, whose motors stand before the wall that has its inner face at `wall`."""

    duty: ShaftDuty
    station: Station
    wall: float

    @property
    def pinions(self) -> MotorPinions:
        assert self.duty.pinions
        return self.duty.pinions

    @property
    def motor(self) -> Motor:
        return self.pinions.motor

    @property
    def mount(self) -> Mount:
        """That of each."""
        return self.station.mounts[0]

    @cached_property
    def load(self) -> ToothLoad:
        """The greatest nominal one, on all the pinions together."""
        loads = (self.mount.running(run).loads[0] for run in self.duty.train.runs)
        return max(loads, key=lambda each: abs(each.torque))

    @property
    def force(self) -> float:
        """The nominal one across each shaft."""
        return math.hypot(self.load.radial, self.load.tangential) / self.pinions.count

    @property
    def peak_torque(self) -> float:
        """Of each motor."""
        return self.duty.peak * self.duty.torque / self.pinions.count

    @property
    def slope(self) -> float:
        """Of each shaft at its pinion, in radians."""
        return self.pinions.slope(self.force, self.mount.at - self.wall + self.pinions.wall)

    def faces(self, plate: float) -> list[Axis]:
        """Each motor's own frame on a plate so thick, with its X towards the wheel."""
        return [
            Axis(each.point(self.wall - plate), each.outward(-1), each.across) for each in self.station.fan
        ]

    def _heads(self) -> Iterator[Envelope]:
        """Of the screws that enter a tapped motor from within the frame."""
        size = self.motor.screw_size
        for face in self.faces(0.0) if self.motor.thread_depth and not self.pinions.on_pad else ():
            for point in self.motor.screw_points():
                yield face.shifted(point).cylinder("motor-screw", -size.head_height, 0.0, size.head_diameter)

    def behind_heads(self, stations: Mapping[int, Station]) -> "PlacedPinions":
        """With the wall moved out until those heads clear every gear."""
        wall, height = self.wall, self.motor.screw_size.head_height
        for body in (body for each in stations.values() for body in each.envelopes()):
            if any(axes.gap(body, head) < LEAST_GAP / 2 for head in self._heads()):
                wall = min(wall, math.floor(axes.extent(body, 1)[0] - height - LEAST_GAP / 2 + 1e-6))
        return replace(self, wall=float(wall))

    @property
    def _thinnest(self) -> float:
        return _THINNEST_PAD if self.pinions.on_pad else _THINNEST_PLATE

    def far_wall(self, least: float) -> float:
        """The height of the opposite wall. A shell must clear the shafts; a plate has holes for them."""
        tips = self.wall - self._thinnest + self.motor.shaft_length
        return max(least, float(math.ceil(tips + LEAST_GAP))) if self.pinions.on_pad else least

    def carried_by(self, interior: Interior) -> Interior:
        """The interior with the motors' seats and their pinions, whose mounting holds the motors too."""
        motor, count, peak = self.motor, self.pinions.count, self.duty.peak
        loads = [self.mount.running(run).loads[0] for run in self.duty.train.runs]
        forces = [(peak * each.radial / count, peak * each.tangential / count, 0.0) for each in loads]
        seats = (
            MotorSeat(
                f"1-{number}",
                face,
                tuple(map(own.vector, forces)),
                motor,
                self.peak_torque,
                self.mount.at - self.wall,
                any_direction=True,
            )
            for number, (face, own) in enumerate(zip(self.faces(0.0), self.station.fan, strict=True), 1)
        )
        teeth = (replace(each, speed=self.duty.top_speed) for each in self.station.envelopes())
        return replace(
            interior,
            motor_seats=tuple(seats),
            envelopes=(*interior.envelopes, *teeth),
            moment=interior.moment
            + count * overhung_moment(motor, interior.cavity.sides[1] + self.pinions.wall),
            side_force=interior.side_force + count * GRAVITY * motor.mass * (not motor.supported),
        )

    def room_findings(self, stations: Mapping[int, Station], shafts: Sequence[GearShaft]) -> Findings:
        """The least gaps round the motors, and the metal under their pinions' roots."""
        motor, mount, faces = self.motor, self.mount, self.faces(self._thinnest)
        across = motor.shaft_diameter + motor.key_width
        inner = [*(each.cylinder("shaft-1", -motor.shaft_length, 0.0, across) for each in faces)]
        inner += [*self._heads(), *self.station.envelopes()]
        bodies = [each.cylinder("motor", 0.0, motor.body_length, motor.widest) for each in faces]
        gaps = [(axes.gap(*pair) - BETWEEN_MOTORS / 2, "two motors") for pair in combinations(bodies, 2)]
        for shaft in shafts:
            flange = shaft.bearings[0].flange_diameter or shaft.bearings[0].outside_diameter
            others = [*stations[shaft.number].envelopes(), *shaft_envelopes(shaft)]
            others.append(shaft.axis.cylinder("a bearing", self.wall, shaft.supports[0].end, flange))
            pairs = [(a, b) for a in inner for b in others if not a.stage or a.stage != b.stage]
            if any(end.way < 0 for end in shaft.ends):
                end = shaft.axis.cylinder("an end", shaft.turned.start, self.wall, shaft.bearings[0].bore)
                pairs += [(each, end) for each in bodies]
            gaps += [(axes.gap(a, b), f"{a.name} and {b.name}") for a, b in pairs]
            if not self.pinions.on_pad:
                apart = min(math.dist(each.origin, shaft.axis.origin) for each in self.station.fan)
                bridge = apart - (motor.pilot_diameter + shaft.bearings[0].outside_diameter) / 2
                gaps.append((bridge - self.duty.min_wall + LEAST_GAP / 2, "a motor's pilot and a bearing"))
        least, names = min(gaps)
        link = next(each.link for each in self.duty.train.stages if each.link.number == mount.stage)
        rim = (mount.body.least_root - self.pinions.bore) / 2
        return shaft_gap(link.shafts, "gap", round(least, 2), LEAST_GAP / 2, f"between {names}") + room(
            f"{mount.name}.rim", round(rim, 6), mount.body.rim, "under the roots", "Use a larger pinion"
        )

    def stand_off(self, plate: float) -> float:
        """From a motor's face to its pinion."""
        return round(self.mount.base - self.wall + plate, 6)

    def shape(self, plate: float) -> Shape:
        """A pinion, with its face towards the motor at z = 0. Its bore is round where the shaft is."""
        motor, mount, bore = self.motor, self.mount, hub_opening(self.motor, self.duty.print_allowance)
        width, plain = mount.gear.face_width, self._before_flat(plate)
        hub = self.hub(plate)
        metal: Shape = (Teeth(mount.gear, 0.0, mount.mesh_data),)
        metal += (Turned((Step(self._hub_diameter, hub, "hub"),), -hub),) * (hub > 0)
        if not motor.across_flat or plain >= width + hub:
            bore = bore if not motor.across_flat else hub_opening(replace(motor, across_flat=0.0), 0.0)
            return *metal, *bore.features(0.0 - hub, width)
        round_bore = Bore((Step(bore.size, plain, "bore", role="hub bore"),), (0.0, 0.0, 0.0 - hub))
        return *metal, *[round_bore] * (plain > 0), *bore.features(plain - hub, width)

    @property
    def _hub_diameter(self) -> float:
        return float(math.floor(min(self.mount.body.least_root - 1, self.motor.pilot_diameter - 2)))

    def hub(self, plate: float) -> float:
        """How far a pinion reaches back into a pad, where the shaft is too short for its teeth."""
        short = self.stand_off(plate) + self.mount.gear.face_width > self.motor.shaft_length
        if not (self.pinions.on_pad and short) or self._hub_diameter < self.pinions.bore + 2 * _LEAST_HUB:
            return 0.0
        return float(max(math.floor(self.stand_off(plate) - self.motor.pilot_length - LEAST_GAP), 0))

    def _before_flat(self, plate: float) -> float:
        motor = self.motor
        plain = motor.shaft_length - motor.flat_length + _PAST_FLAT - self.stand_off(plate) + self.hub(plate)
        return round(max(plain, 0.0), 6) if motor.across_flat else 0.0

    def findings(self, plate: float) -> Findings:
        """Of one motor's shaft on a plate so thick, and of its pinion's joint."""
        motor, mount, duty = self.motor, self.mount, self.duty
        width, start = mount.gear.face_width, self.stand_off(plate)
        held = min(width, motor.shaft_length - start) + self.hub(plate)
        engaged = max(held - self._before_flat(plate), 0.1)
        forces = duty.running * self.force, duty.peak * self.force
        named = Findings(
            {"name": motor.name, "count": self.pinions.count, "mounting": "with a pinion on its shaft"}
        )
        own = shaft_findings(motor, self.peak_torque, duty.min_safety, forces, start + width / 2)
        remedy = "Use a narrower pinion, a thinner housing.wall, or a motor with a longer shaft"
        own += room("hub", round(held, 6), _ON_SHAFT * width, "of its shaft in the pinion", remedy)
        joint = hub_findings(motor, self.peak_torque, engaged, mount.material, duty.min_key_safety)
        if self.load.axial:
            thrust = duty.running * abs(self.load.axial) / self.pinions.count
            own += Findings(warnings=(f"Each motor bears a thrust of {thrust:.0f} N: ask its maker.",))
        return (named + own + joint).under("motor")
