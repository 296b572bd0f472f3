"""The names, heights and angles of an epicyclic stage's gears, however it is made. In mm and degrees."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from gearwright.sizing.drivetrain.coaxial import DRIVEN, DRIVER, Centres
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.members import mesh_rows
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.play import cylindrical_play
from gearwright.sizing.parts.shapes import Teeth
from gearwright.sizing.stages.epicyclic.loads import step_heights
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic, Holder

# The planets never share evenly: this part of one's force is left on carrier and sun, by whether that floats.
_UNBALANCE = {False: 0.2, True: 0.05}


@dataclass(frozen=True)
class Placing(ABC, Generic[Holder]):
    """Its parts are named with that `number`."""

    stage: Epicyclic[Holder]
    number: int

    # Names

    def named(self, name: str, *more: object) -> str:
        return "-".join(map(str, (name.replace("_", "-"), self.number, *more)))

    def piece(self, member: str, *place: int) -> str:
        """The piece that a gear is cut on."""
        if member in self.step_heights:
            return self.named("planet", *place)
        return DRIVEN if member == self.stage.teeth.output else self.named(member)

    @property
    def holder(self) -> str:
        return self.piece("carrier")

    @property
    def places(self) -> range:
        return range(1, self.stage.carrier.planets.count + 1)

    def gear(self, member: str) -> CylindricalGear:
        return self.stage.gears[member].gear

    @property
    def contacts(self) -> tuple[tuple[str, str, float], ...]:
        spin = abs(float(self.stage.teeth.spin))
        return tuple(
            (self.piece(names[0], n), self.piece(names[1], n), 1 / (spin * self.gear(names[not index]).teeth))
            for n in self.places
            for index, names in enumerate(self.stage.teeth.meshes.values())
        )

    def centres(self, loose: float) -> Centres:
        """With planets that are so `loose` on their pins. Their meshes may take up all of the backlash."""
        stage = self.stage
        plays = {name: cylindrical_play(pair, share=1.0) for name, pair in stage.meshes.items()}
        shafts = (DRIVEN,) if stage.floating else (DRIVEN, DRIVER)
        return Centres(
            shafts, self.holder, self.named("pin", 1), stage.carrier.planets.distance, loose, plays
        )

    def teeth(self, member: str, start: float) -> Teeth:
        stage = self.stage
        mesh: CylindricalPair = stage.meshes["sun_mesh"]
        mates = (other for names in stage.teeth.meshes.values() if member in names for other in names)
        words: str = "; ".join(f"{self.piece(m)}, {self.gear(m).teeth} teeth" for m in mates if m != member)
        rows = (stage.gears[member].accuracy_row, *mesh_rows(words, mesh.center_distance, mesh.backlash))
        return Teeth(self.gear(member), round(start, 6), rows)

    # Forces across the axis, in N for each N·m on the sun

    @property
    def on_sun(self) -> float:
        return _UNBALANCE[False] * 2000 / (len(self.places) * self.gear("sun").pitch_diameter)

    @property
    def on_output(self) -> float:
        stage, teeth = self.stage, self.stage.teeth
        radius = (
            stage.carrier.planets.distance
            if self.holder == DRIVEN
            else self.gear(teeth.output).pitch_diameter / 2
        )
        return _UNBALANCE[stage.floating] * 1000 / abs(float(teeth.turns)) / len(self.places) / radius

    # Heights

    @property
    def way(self) -> int:
        """From the carrier's plate to its cheek."""
        return -1 if self.stage.teeth.fixed == "carrier" else 1

    @property
    def free(self) -> bool:
        return self.stage.teeth.ring_2 is not None

    @property
    @abstractmethod
    def planet_low(self) -> float:
        """The planets' lower faces."""

    @cached_property
    def step_heights(self) -> dict[str, float]:
        return step_heights({name: self.gear(name).face_width for name in self.stage.gears})

    def faces(self, member: str) -> tuple[float, float]:
        """The lower and the upper of a gear, whose middle is level with that of its step of the planets."""
        mesh = next(names for names in self.stage.teeth.meshes.values() if member in names)
        step = next(name for name in mesh if name in self.step_heights)
        middle = self.planet_low + self.step_heights[step] + self.gear(step).face_width / 2
        half = self.gear(member).face_width / 2
        return round(middle - half, 6), round(middle + half, 6)

    # Angles. At rest the sun and the driven shaft have their own X, and so a tooth, along X.

    def ring_miss(self, mesh: tuple[str, str], direction: float, planet: float) -> float:
        """The degrees of one pitch, as 360, by which a ring that is not turned misses a planet's teeth."""
        step, ring = (self.gear(name).teeth for name in mesh)
        return step * (direction - planet) - ring * direction - 180

    def planet_angle(self, direction: float) -> float:
        """One at which a planet meshes with the sun."""
        return direction + 180 - (180 - self.gear("sun").teeth * direction) / self.gear("planet").teeth

    @cached_property
    def carrier_angle(self) -> float:
        """One that is not the driven shaft stands so that the first planet meshes with the driven ring."""
        if self.holder == DRIVEN:
            return 0.0
        mesh = list(self.stage.teeth.meshes.values())[-1]
        at_zero, at_one = (self.ring_miss(mesh, each, self.planet_angle(each)) for each in (0.0, 1.0))
        return math.remainder(-at_zero, 360) / (at_one - at_zero)

    @cached_property
    def angles(self) -> list[tuple[float, float]]:
        """The direction of each planet, and its own angle: the one of its pitches that suits every ring."""
        rings, first, teeth = (
            list(self.stage.teeth.meshes.values())[1:],
            self.carrier_angle,
            self.gear("planet").teeth,
        )
        wanted = [self.ring_miss(mesh, first, self.planet_angle(first)) for mesh in rings]
        found = []
        for direction in (first + 360 * (n - 1) / len(self.places) for n in self.places):
            options = (self.planet_angle(direction) + 360 * pitch / teeth for pitch in range(teeth))
            suited = (
                angle
                for angle in options
                if all(
                    abs(math.remainder(self.ring_miss(mesh, direction, angle) - miss, 360)) < 1e-4
                    for mesh, miss in zip(rings, wanted, strict=True)
                )
            )
            found.append((direction, next(suited)))
        return found

    @property
    def ring_angle(self) -> float:
        """That of a ring which stands still."""
        teeth = self.gear("ring").teeth
        return -self.ring_miss(self.stage.teeth.meshes["ring_mesh"], *self.angles[0]) / teeth % (360 / teeth)

    @property
    def timing(self) -> str:
        """What the fitter is told of stepped planets, after a space."""
        marks = ", ".join(f"{(angle - direction) % 360:.0f}°" for direction, angle in self.angles)
        return (
            " Time them as they enter the ring: seen from the input and taken anticlockwise, their "
            f"marks lie {marks} anticlockwise from straight outwards."
        ) * ("planet_2" in self.step_heights)
