"""A printed reducer on the Z axis: the motor's face is z = 0, and the output points down."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gearwright.assemblies import hardware
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.cores import centres_chains, core_engagements, loose_instances, named_steps
from gearwright.assemblies.gearbox.printed_offsets import (
    far_name,
    offset_chain,
    offset_engagements,
    offset_instances,
    offset_mates,
    offset_steps,
)
from gearwright.assemblies.gearbox.shafts import naming_mates
from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.placement import FLIPPED, Matrix, moved, turned
from gearwright.sizing.drivetrain.coaxial import CASING, DRIVEN, DRIVER, STACK_GAP
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.printed.casing import motor_insert, motor_screw
from gearwright.sizing.kinds.gearbox.printed.shafts import END_FLOAT, PrintedShaft
from gearwright.sizing.kinds.gearbox.printed.sizing import PrintedReducer
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import (
    Vector,
)

_PRINTED = (-0.12, 0.12)  # the limits of a printed length, to about a layer


def assemble_printed(reducer: PrintedReducer) -> Machine:
    """Every part in its place, with the play of each mesh shared by its flanks."""
    instances, engagements, mates = (
        [*_turning(reducer), *_casing(reducer)],
        list[Engagement](),
        dict[str, str](),
    )
    for number, level in enumerate(reducer.levels, 1):
        names = _names(reducer, number)
        instances += loose_instances(level.core.pieces, level.origin, level.turns, names)
        engagements += core_engagements(level.core, level.turns, names)
        mates[level.core.drive.name] = names[DRIVER]
    for each in reducer.outriggers:
        instances += offset_instances(each, _frame(reducer, each.carried.leads))
        engagements += offset_engagements(each)
        mates |= offset_mates(each)
    placed = tuple(
        replace(each, part=replace(each.part, shape=naming_mates(each.part.shape, mates)))
        for each in instances
    )
    by_name = {each.name: each for each in placed}
    chains = [_end_float(shaft, by_name) for shaft in _shafts(reducer)]
    chains += [offset_chain(each, by_name) for each in reducer.outriggers]
    for number, level in enumerate(reducer.levels, 1):
        named = by_name | {own: by_name[name] for own, name in _names(reducer, number).items()}
        chains += centres_chains(f"stages.{level.link.number}.", level.core.centres, named)
    return Machine(placed, tuple(engagements), tuple(_steps(reducer)), chains=tuple(chains))


def _names(reducer: PrintedReducer, number: int) -> dict[str, str]:
    """The machine's names for what the core of that stage calls its shafts and its casing."""
    driver, driven = (each.part.name for each in reducer.rotors[number - 1 : number + 1])
    return {
        DRIVER: driver,
        reducer.levels[number - 1].core.drive.name: driver,
        DRIVEN: driven,
        CASING: "casing-2",
    }


def _numbered(name: str, count: int) -> list[str]:
    return [f"{name}-{number}" for number in range(1, count + 1)]


class _Shaft(NamedTuple):
    """A shaft on bearings in a `cover`, with the `frame` of its heights."""

    number: int
    own: PrintedShaft
    frame: Matrix
    cover: str


def _frame(reducer: PrintedReducer, top: bool) -> Matrix:
    """On the inner face of the top plate or of the cover, with its Z outwards."""
    return moved(z=reducer.levels[0].top) if top else moved(z=reducer.levels[-1].bottom) @ FLIPPED


def _shafts(reducer: PrintedReducer) -> Iterator[_Shaft]:
    contents, levels = reducer.casing.contents, reducer.levels
    if isinstance(contents.driver, PrintedShaft):
        yield _Shaft(levels[0].link.driver, contents.driver, _frame(reducer, True), "casing-1")
    yield _Shaft(levels[-1].link.driven, contents.output, _frame(reducer, False), "casing-2")
    for carried in (each.carried for each in reducer.outriggers):
        if carried.arm and isinstance(far := carried.far, PrintedShaft):
            frame = _frame(reducer, carried.leads) @ moved(carried.arm.x, 0.0, far.nose) @ FLIPPED
            yield _Shaft(carried.ends.numbers[1], far, frame, "casing-1" if carried.leads else "casing-2")


def _turning(reducer: PrintedReducer) -> Iterator[Instance]:
    """Any motor, the parts on the axis, and what is fitted to the shafts."""
    if isinstance(motor := reducer.casing.contents.driver, Motor):
        yield Instance("motor", motor_part(motor, motor_screw(motor, reducer.casing.plate).screw), moved())
        yield Instance("shaft-1", motor_shaft_part(motor, "shaft-1"), moved(z=-motor.shaft_length), 1.0)
    for part, height, way, turns in reducer.rotors:
        yield Instance(
            part.name, part, moved(z=height) @ FLIPPED if way < 0 else moved(z=height), way * turns
        )
    angles = {each.carried.ends.numbers[1]: each.far.angle for each in reducer.outriggers}
    for number, own, frame, _ in _shafts(reducer):
        yield from _on_shaft(number, own, frame @ turned(angles.get(number, 0.0)))


def _on_shaft(number: int, shaft: PrintedShaft, frame: Matrix) -> Iterator[Instance]:
    name, entry = f"shaft-{number}", hardware.bearing_part(shaft.bearing)
    for side, height in zip("ab", (0.0, shaft.nose - shaft.bearing.width), strict=True):
        yield Instance(f"bearing-{number}-{side}", entry, frame @ moved(z=height))
    ring = frame @ moved(z=shaft.groove_end - shaft.ring.thickness)
    yield Instance(f"retainer-{number}", hardware.retaining_ring_part(shaft.ring), ring, rides_on=name)
    if shaft.key:
        place = frame @ hardware.key_placement(shaft.key, shaft.key_start)
        yield Instance(f"key-{number}", hardware.key_part(shaft.key), place, rides_on=name)
    for index, point in enumerate(shaft.points, 1):
        assert shaft.insert
        place = frame @ moved(*point)
        yield Instance(
            f"flange-insert-{number}-{index}", hardware.insert_part(shaft.insert), place, rides_on=name
        )


def _casing(reducer: PrintedReducer) -> Iterator[Instance]:
    casing, levels = reducer.casing, reducer.levels
    bottom, motor = levels[-1].bottom, casing.contents.driver

    def placed(name: str, part: Part, points: Sequence[Vector], way: int = 1) -> Iterator[Instance]:
        upright = moved() if way > 0 else FLIPPED
        return (Instance(f"{name}-{n}", part, moved(*point) @ upright) for n, point in enumerate(points, 1))

    yield Instance("casing-1", Part("casing-1", casing.top(), reducer.material, of_housing=True), moved())
    for level in levels:
        anchor = level.core.anchor
        part = replace(anchor.part, shape=casing.ring(anchor))
        yield Instance(part.name, part, moved(z=level.bottom) @ turned(anchor.angle))
    cover = Part("casing-2", casing.bottom(), reducer.material, of_housing=True)
    yield Instance("casing-2", cover, moved(z=bottom))
    pin, insert = hardware.dowel_part(casing.dowels.pin), hardware.insert_part(casing.insert)
    for number, joint in enumerate((levels[0].top, *(level.bottom for level in levels)), 1):
        yield from placed(f"dowel-{number}", pin, casing.dowel_points(joint - casing.dowels.seat_length))
    yield from placed("insert", insert, casing.points(0.0))
    yield from placed("mounting-insert", insert, casing.mounting_points(bottom - casing.cover), -1)
    yield from placed("screw", hardware.screw_part(casing.screw), casing.points(bottom - casing.grip), -1)
    if isinstance(motor, Motor):
        screws, own = motor_screw(motor, casing.plate), motor_insert(motor)
        way = 1 if own else -1
        yield from placed(
            "motor-screw", hardware.screw_part(screws.screw), motor.screw_points(way * screws.grip), way
        )
        if own:
            yield from placed(
                "motor-insert", hardware.insert_part(own), motor.screw_points(-casing.plate), -1
            )


def _end_float(placed: _Shaft, pieces: dict[str, Instance]) -> Chain:
    """Between the ring and its groove's far flank, with the shaft's shoulder on the inner bearing."""
    number, shaft, frame, _ = placed
    stack, width, end = Stack(frame), shaft.bearing.width, shaft.groove_end
    cover, ring = pieces[placed.cover], pieces[f"retainer-{number}"]
    links = [
        stack.link(ring, "thickness", end, end - shaft.ring.thickness, (-0.06, 0.0)),
        stack.link(pieces[f"bearing-{number}-b"], "width", shaft.nose, shaft.nose - width, (-0.12, 0.0)),
        stack.link(cover, "lip, length", shaft.nose - width, width, _PRINTED),
        stack.link(pieces[f"bearing-{number}-a"], "width", width, 0.0, (-0.12, 0.0)),
        stack.link(
            pieces[f"shaft-{number}"], "from the shoulder to the groove's far flank", 0.0, end, _PRINTED
        ),
    ]
    return stack.chain(f"shafts.{number}.end_float", links, 0.05, END_FLOAT + STACK_GAP - 0.2)


def _fitting(placed: _Shaft) -> FittingStep:
    """Its key comes along it, since the casing may stand beside its end."""
    number, shaft, frame, cover = placed
    name, (inwards, outwards) = f"shaft-{number}", (DOWN, Z) if frame[2, 2] > 0 else (Z, DOWN)
    legs = ((-shaft.key.section.height, 0.0, 0.0),) if shaft.key else ()
    return FittingStep(
        f"Press bearing-{number}-a and bearing-{number}-b into {cover} from its two sides, push {name} "
        f"through both up to its shoulder, and fit retainer-{number}{f' and key-{number}' * bool(legs)}.",
        Move((f"bearing-{number}-a",), cover, outwards),
        Move((f"bearing-{number}-b",), cover, inwards),
        Move((name,), cover, outwards),
        Move((f"retainer-{number}",), cover, inwards, manner="sprung"),
        *[Move((f"key-{number}",), cover, DOWN, name, approach=legs)] * bool(legs),
    )


def _steps(reducer: PrintedReducer) -> Iterator[str]:
    """The output's end is built first, and the stages are stacked on it."""
    casing, levels, first = reducer.casing, reducer.levels, reducer.rotors[0]
    driver, screws = casing.contents.driver, len(casing.points(0.0))
    yield "Print the allowance test first, and build again if it asks for another print_allowance."
    inserts = [("insert", screws, "casing-1"), ("mounting-insert", screws, "casing-2")]
    inserts += [(f"flange-insert-{n}", len(shaft.points), f"shaft-{n}") for n, shaft, *_ in _shafts(reducer)]
    for each in reducer.outriggers:
        inserts.append((f"joint-insert-{each.number}", len(each.points), far_name(each)))
    if isinstance(driver, Motor) and motor_insert(driver):
        inserts.append(("motor-insert", driver.holes, "casing-1"))
    yield FittingStep(
        "Melt each insert into its hole with a soldering iron, square and flush with the face.",
        *(move for name, count, host in inserts for move in one_by_one(_numbered(name, count), host)),
    )
    for number, level in enumerate(levels, 1):
        yield from named_steps(level.core.preparing, _names(reducer, number))
    fitted = {each.number: _fitting(each) for each in _shafts(reducer)}
    offsets = {each.carried.leads: list(offset_steps(each)) for each in reducer.outriggers}
    for carried in (
        each.carried for each in reducer.outriggers if isinstance(each.carried.far, PrintedShaft)
    ):
        offsets[carried.leads].insert(0, fitted.pop(carried.ends.numbers[1]))  # Its wheel covers screws.
    yield from fitted.values()
    under = "casing-2"
    for number, level in reversed(list(enumerate(levels, 1))):
        dowels = _numbered(f"dowel-{number + 1}", casing.dowel_count)
        yield FittingStep(f"Put the dowels in {under}.", *one_by_one(dowels, "casing-2", DOWN))
        yield from named_steps(level.core.steps, _names(reducer, number))
        under = level.core.anchor.part.name
        if number > 1:
            name = f"shaft-{level.link.driver}"
            yield FittingStep(f"Drop in {name}, turning it until it enters.", Move((name,), "casing-2", DOWN))
    if isinstance(driver, Motor):
        side, way = ("outside", DOWN) if motor_insert(driver) else ("inside", Z)
        yield FittingStep(
            f"Screw casing-1 to the motor, from {side}. Push {first.part.name} on to the motor's shaft, "
            f"hub first, until its end stands {-first.height:g} ±0.3 mm from the motor's face.",
            *one_by_one(["shaft-1", "casing-1"], "motor", Z),
            *one_by_one(_numbered("motor-screw", driver.holes), "motor", way),
            Move((first.part.name,), "motor", Z),
        )
    yield FittingStep(
        f"Put the dowels in {under}, and lower casing-1 on to them, turning {first.part.name} until it "
        f"enters. Tighten the long screws crosswise to only {casing.tightening_torque:g} N·m, and again "
        "after a day.",
        *one_by_one([*_numbered("dowel-1", casing.dowel_count), "casing-1"], "casing-2", DOWN),
        *one_by_one(_numbered("screw", screws), "casing-2", Z),
    )
    yield from offsets.get(True, ())
    output = casing.contents.output
    under_wheel = (
        f" Your plate and their heads have {output.end_start - casing.cover:.1f} mm under the wheels"
        f"{', and the plate must be cut away round the arm' * bool(casing.contents.arms[1])}."
    )
    yield (
        f"Mount it by four screws {casing.insert.thread} in casing-2, which may enter by "
        f"{casing.insert.length:g} mm. Tighten them to {casing.tightening_torque:g} N·m."
        + under_wheel
        * (False in offsets)
    )
    yield from offsets.get(False, ())
    yield "Turn the input through a whole revolution of the output: it must run without a tight spot."
