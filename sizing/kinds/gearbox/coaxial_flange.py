"""The flange of a round gearbox: the face of a hollow shaft as wide as its bearings. In mm, N and N·m."""

import math
from dataclasses import dataclass, field, replace
from itertools import product

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm, newton_metres
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.life import BearingDuty, rate_bearing
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_sizes
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.shapes import Bore, Shape, Step

_COUNTS = (4, 6, 8, 12)
_SPIGOT = 3.0
_DEEPEST = 4.4  # bores, that a recessing bar reaches
_LEAST_BORE = 8.0


@dataclass(frozen=True)
class Flange:
    """A `spigot` at the shaft's end, with `count` tapped holes on a `circle` and a `bore` in its face."""

    spigot: Step
    screws: Screwed
    count: int
    circle: float
    bore: float
    findings: Findings = field(compare=False)

    def features(self, face: float, depth: float, outside: float) -> Shape:
        """In a shaft of that diameter whose face is at that height. Beyond the holes its wall is thinner."""
        mouths = circle_points(self.circle, (360 * (n + 0.5) / self.count for n in range(self.count)), face)
        holes = replace(self.screws.tapped_holes(mouths, Z), label="flange", role="screw holes")
        if not self.bore:
            return (holes,)
        depth = min(depth, _DEEPEST * self.bore)
        mouth = min(holes.depth + 1.5, depth)
        steps = [Step(self.bore, round(mouth, 6), "bore", "H7", chamfer=0.5, role="locating")]
        recess = math.floor(min(0.86 * outside - 1, 1.56 * self.bore))
        if depth - mouth >= 4 and recess >= self.bore + 3:
            steps.append(Step(recess, round(depth - mouth, 6), "recess"))
        return Bore(tuple(steps), (0.0, 0.0, face)), holes


def flange_on(bearing: Bearing, duty: ShaftDuty, steel: Material) -> Flange:
    """With the smallest and fewest screws whose friction carries the torque, beside the loads on the end."""
    keys = duty.keys
    diameter = keys.end_diameter or bearing.bore - 1
    spigot = Step(diameter, keys.end_length or _SPIGOT, "spigot", "h7", chamfer=0.3, role="locating")

    def circle_of(size: ScrewSize) -> float:
        return math.floor(2 * (diameter - size.diameter - 2 * max(0.3 * size.diameter, 1.5))) / 2

    def flange(size: ScrewSize, count: int) -> Flange:
        circle, soft = circle_of(size), steel.family != "steel"
        screw = screw_of_length(size, size.diameter * (4 if soft else 2.5))
        screw = screw if soft else replace(screw, property_class="12.9")
        tension = (abs(keys.thrust) + 4000 * keys.tilting_moment / circle) / count
        joint = BoltedJoint(
            screw, screw.length - size.diameter * (2.5 if soft else 1.25), material("AISI 4140"), steel
        )
        screws = screwed(
            joint, tension, 2000 * duty.peak * duty.torque / circle / count, min_safety=duty.min_safety
        )
        bore = math.floor(circle - size.diameter - 2 * max(0.25 * size.diameter, 1.5))
        bore = bore * (bore >= _LEAST_BORE and keys.bore != 0)
        sizes = mm.each({"diameter": diameter, "bolt_circle": circle, "spigot": diameter, "bore": bore})
        findings = Findings({**sizes, "screws.count": count}) + screws.findings.under("screws")
        spare = circle * math.sin(math.pi / count) - size.head_diameter
        findings += room("screws", spare, 0.5, "between the heads of its screws", "Use a larger bearing")
        return Flange(spigot, screws, count, circle, bore, findings.under("end-1.flange"))

    options = [
        (size, count)
        for size, count in product(screw_sizes(), _COUNTS)
        if size.diameter >= min(diameter / 20, 24)
        and circle_of(size) * math.sin(math.pi / count) >= size.head_diameter + 0.5
    ]
    return first_passing(flange(*each) for each in options or [(screw_sizes()[0], _COUNTS[0])])


def rated_moments(bearing: Bearing, span: float, duty: ShaftDuty) -> Findings:
    """The tilting moment alone that two bearings, so far apart, bear for the whole life; and at rest."""
    load, turns = duty.train.load, abs(duty.train.turns(duty.number))
    speed = load.speed * load.mean_speed * turns
    asked = BearingDuty(
        0.0, speed=speed, life=load.revolutions * turns / (60 * speed), lubrication=duty.lubrication
    )
    low, high = 0.0, bearing.static_rating
    for _ in range(12):
        force = (low + high) / 2
        low, high = (
            (force, high) if rate_bearing(bearing, replace(asked, radial_force=force)).ok else (low, force)
        )
    moments = {"rated_tilting_moment": low, "static_tilting_moment": bearing.static_rating}
    return Findings({name: newton_metres(force * span / 1000) for name, force in moments.items()})
