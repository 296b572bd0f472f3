"""What each shaft of a gearbox is made of and must bear."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.design import Process
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.proportions import rough_diameter
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing, standard_bearings
from gearwright.sizing.elements.bearings.lubrication import GREASE_GRADE, Lubrication
from gearwright.sizing.elements.bearings.user_table import catalogue_of
from gearwright.sizing.elements.motors.pinions import MotorPinions
from gearwright.sizing.elements.oil import Oil
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stages import motor_pinions, stages_of

USUAL_STEEL = "AISI 1045"
_WORTH_DRILLING = 16.0  # mm of shaft
_WORTH_SPLINING = {True: 22.0, False: 32.0}  # likewise, by whether its gears go to a hardening shop anyway


@dataclass(frozen=True)
class ShaftDuty:
    """One shaft of a train. `ends` are those that stand out: −1 is the lower along its axis, 1 the upper.

    The factors below multiply the train's nominal loads, and include the application factor.
    """

    number: int
    train: Train
    keys: ShaftKeys
    material: Material
    ends: tuple[int, ...]
    min_safety: float
    min_key_safety: float
    application_factor: float
    print_allowance: float
    min_wall: float
    lubrication: Lubrication
    stiffened: bool
    """Whether its bending counts in the rating of its teeth, so that a thicker core pays."""
    catalogue: tuple[Bearing, ...] = field(default_factory=standard_bearings, repr=False)
    flanged: bool = False
    """Whether its housing holds bearings by their flanges."""
    pinions: MotorPinions | None = None
    """The motors whose own shafts it stands for."""
    coupled: bool = False
    """Whether a motor's coupling sits on its end."""
    process: Process | None = None
    """That of the whole gearbox. A printer or a laser makes no gear in one piece with a steel shaft."""

    @property
    def running(self) -> float:
        """For fatigue and the bearings' life: the highest level of the spectrum."""
        return self.application_factor * max(step.torque for step in self.train.load.steps)

    @property
    def peak(self) -> float:
        """For yield, joints and static ratings."""
        return max(self.running, self.train.load.peak or 0.0)

    @property
    def torque(self) -> float:
        """The greatest nominal torque that enters it, in N·m."""
        return max(abs(run.shafts[self.number].torque) for run in self.train.runs)

    @property
    def top_speed(self) -> float:
        """The greatest speed in rpm."""
        return self.train.load.top_speed * max(abs(run.shafts[self.number].speed) for run in self.train.runs)

    def peak_torque(self, stage: int, place: int) -> float:
        """What one wheel of a stage passes to its shaft, in N·m."""
        return self.peak * max(abs(run.stages[stage].wheels[place].torque) for run in self.train.runs)


def shaft_keys(design: GearboxDesign, number: int) -> ShaftKeys:
    """What a design gives of one shaft."""
    given = design.shafts or ()
    return given[number - 1] if number <= len(given) else ShaftKeys()


def with_shafts(design: GearboxDesign, shafts: Mapping[int, ShaftKeys]) -> GearboxDesign:
    """The design with the keys of those shafts, by their numbers, in place of its own."""
    numbers = range(1, max(*shafts, len(design.shafts or ())) + 1)
    return design.model_copy(
        update={"shafts": tuple(shafts.get(n) or shaft_keys(design, n) for n in numbers)}
    )


def shaft_duties(
    design: GearboxDesign, train: Train, overhung: Collection[int], end_ways: Mapping[int, int] = {}
) -> dict[int, ShaftDuty]:
    """Each shaft's duty by its number. Those in `overhung` can stand out at their lower end alone.

    `end_ways` are the ends at which some must stand out.
    """
    duties, (catalogue, _) = {}, catalogue_of(design)
    for number in train.shafts:
        keys = shaft_keys(design, number)
        ends: tuple[int, ...] = ()
        if number in (*train.inputs, *train.outputs):
            ends = (-1, 1) if keys.both_ends else (-1,) if number in (*train.inputs, *overhung) else (1,)
            ends = (end_ways[number],) if number in end_ways and not keys.both_ends else ends
            ends = (-1, 1) if keys.end == "hollow" and number not in overhung else ends
        _require_suited(keys, f"shafts.{number}", train, outside=bool(ends), overhung=number in overhung)
        steel = material(keys.material or design.shaft_material or USUAL_STEEL)
        safeties = design.rating.min_shaft_safety, design.rating.min_key_safety
        duties[number] = ShaftDuty(
            number,
            train,
            keys,
            steel,
            ends,
            *safeties,
            design.rating.shaft_factor,
            design.print_allowance,
            design.housing.min_wall,
            _lubrication(design, train),
            design.rating.load_distribution_factor is None,
            catalogue,
            pinions=motor_pinions(design) if number == 1 else None,
            coupled=number == 1 and bool(design.motor),
            process=design.process,
        )
    return duties


def _require_suited(keys: ShaftKeys, table: str, train: Train, *, outside: bool, overhung: bool) -> None:
    """Refuses a key that means nothing on that shaft."""
    given = [name for name, default in ShaftKeys() if getattr(keys, name) != default]
    of_ends = ("end", "end_diameter", "end_length", "both_ends", "radial_force", "tilting_moment", "thrust")
    remedy, coaxial = "Leave it out", any(stage.link.site == "coaxial" for stage in train.stages)
    if overhung and keys.both_ends and not coaxial:
        remedy = "Leave it out, or put the bevel stage first, with no direction for the output"
    for names, cause in (
        (of_ends * (not outside), "this shaft ends inside the housing"),
        (
            ("both_ends", *["end"] * (keys.end == "hollow" and coaxial)) * overhung,
            "a gear sits on its other end",
        ),
        (("second_bearing", "hubs") * overhung, "an overhung shaft has two like bearings, and keys"),
        (
            ("bore", "end_length") * (keys.end == "hollow"),
            "a hollow end has the bore and the length that its key needs",
        ),
        (("key_standard",) * (not outside or keys.end in ("spline", "hex")), "this shaft has no keyed end"),
        (("second_bearing",) * (not keys.bearing), "it needs `bearing` for the other end"),
    ):
        if wrong := [name for name in names if name in given]:
            raise DesignError(f"{table}.{wrong[0]}", cause, remedy)


def lightened_duty(duty: ShaftDuty, splined: bool, *, overhung: bool) -> ShaftDuty:
    """For a light housing: a thick steel shaft that is all to be sized is drilled, or splined too."""
    keys, diameter = duty.keys, rough_diameter(duty.running * duty.torque)
    if keys.bearing or keys.end == "hollow" or duty.material.family != "steel":
        return duty
    hardened = all(wheel.material.surface_hardened for stage in duty.train.stages for wheel in stage.wheels)
    found = {"bore": "auto"} if keys.bore is None and diameter >= _WORTH_DRILLING else {}
    if splined and keys.hubs is None and not overhung and diameter >= _WORTH_SPLINING[hardened]:
        found["hubs"] = "spline"
    return replace(duty, keys=keys.model_copy(update=found))


def _lubrication(design: GearboxDesign, train: Train) -> Lubrication:
    """The gears' oil; or, in a housing without it, the grease of sealed bearings at the same temperature."""
    oil, given = design.rating.oil, design.rating.oil_cleanliness
    cleanliness = None if given == "not counted" else given
    greased = design.housing.style and not STYLES[design.housing.style].holds_oil(design.housing)
    if greased or (any(stage.link.site == "coaxial" for stage in train.stages) and not design.housing.oiled):
        return Lubrication(Oil(GREASE_GRADE, oil.temperature), "clean", True, bool(cleanliness))
    return Lubrication(oil, cleanliness or "typical", counted=bool(cleanliness))


def with_cleanliness(design: GearboxDesign) -> GearboxDesign:
    """The design with its oil's cleanliness written in, unless it holds that or names every bearing.

    The files of the first release name every bearing and no cleanliness, and must pass as they did.
    """
    if design.rating.oil_cleanliness:
        return design
    if design.stages and design.shafts:
        links = stages_of(design, design.stages)[1].links
        housed = {shaft for link in links if link.site != "outside" for shaft in link.shafts}
        if sum(bool(keys.bearing) for keys in design.shafts) >= len(housed) - bool(design.motor):
            return design
    return design.model_copy(
        update={"rating": design.rating.model_copy(update={"oil_cleanliness": "typical"})}
    )
