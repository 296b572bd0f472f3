"""The parts on each nut's axis, from the socket to the rear bush."""

from functools import partial

from gearwright.assemblies import hardware
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placement import FLIPPED, moved, turned
from gearwright.assemblies.shaft import Piece, fitted_instances
from gearwright.assemblies.springs import disc_spring_part
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.elements.limiters.saw_tooth import CREST_RADIUS
from gearwright.sizing.kinds.wrench.sizing import Wrench
from gearwright.sizing.kinds.wrench.spur_train import mesh_data
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Step, Teeth, Turned


def spindle_instances(wrench: Wrench, turns: float) -> list[Instance]:
    """Every spindle with all that it carries, as when loosening. `turns` is the sockets'."""
    design, spindle, pair = wrench.design, wrench.spindle, wrench.train.pair
    clutch, stack, nut, socket = spindle.clutch, spindle.clutch.stack, spindle.nut, spindle.socket
    teeth = clutch.teeth
    sawn = (
        f"At Ø{2 * teeth.friction_radius:.1f} the saw teeth slope at {teeth.ramp_angle:g}° and "
        f"{teeth.back_angle:g}°, each ±0.5°. Polish them, and stone their crests to R{CREST_RADIUS:g}."
    )
    flats = (
        "The square is under size, so that its socket floats. Run its flats out on "
        f"R{socket.fillet:g} to the shoulder, {socket.drive.depth + socket.run_out:g} from the end, with no "
        "step and no tool marks across them."
    )
    shaft = Part("spindle", spindle.shaft.shape, spindle.shaft.material, notes=(flats, sawn))
    body = Teeth(pair.wheel, mesh_data=mesh_data(design, wrench.train, 1)), *spindle.planet[1:]
    planet = Part("planet", body, material(design.planet.material), notes=(sawn,), color=(0.35, 0.55, 0.8))
    guide, bush = spindle.shaft.seat("springs"), spindle.planet_bush
    bore = Step(guide.diameter, clutch.washer, "slides on the spindle", "D10", chamfer=0.5, role="hub bore")
    disc = Turned((Step(bush.flange_diameter, clutch.washer, role="shoulder"),)), Bore((bore,))
    sliding, steel = "The planet's bush slides on the face with the bore's chamfer.", design.limiter.material
    washer = Part(
        "thrust-washer", disc, material(steel), notes=(sliding,), color=(0.8, 0.3, 0.25), lapped=True
    )
    ring = Turned((Step(nut.diameter, nut.thickness, chamfer=1),)), Bore((nut.step,))
    adjuster = Part("slotted-nut", ring, material("steel"), f"DIN 1804 slotted nut {nut.step.thread}")
    across = max(socket.drive.diameter, socket.drive.flats) - 6
    pin_words = f"pin Ø{socket.drive.pin:g} and O-ring, to retain a {socket.drive.inches} in impact socket"
    pin = Part(
        "socket-pin", (Turned((Step(socket.drive.pin, across),), -across / 2),), material("steel"), pin_words
    )
    spring, planet_bush = disc_spring_part(stack.spring, stack.set_deflection), hardware.bush_part(bush)
    springs, pitch = guide.start + clutch.washer, stack.set_height / stack.count

    # (name, part, placement on the spindle, its turns for one of the spindle's)
    coaxial = [
        ("socket", socket.part, moved(z=-spindle.origin), 1),
        ("spindle", shaft, moved(), 1),
        ("planet", planet, moved(z=spindle.planet_start), 1),
        ("planet-front-bush", planet_bush, moved(z=spindle.planet_start - bush.flange_thickness), 1),
        ("planet-rear-bush", planet_bush, moved(z=guide.start) @ FLIPPED, -1),
        ("thrust-washer", washer, moved(z=guide.start), 1),
        ("limiter-adjuster", adjuster, moved(z=springs + stack.set_height), 1),
    ]
    for pair_of_discs in range(stack.count // 2):
        rims = moved(z=springs + (2 * pair_of_discs + 1) * pitch)
        coaxial.append((f"disc-spring-{2 * pair_of_discs + 1}", spring, rims @ FLIPPED, -1))
        coaxial.append((f"disc-spring-{2 * pair_of_discs + 2}", spring, rims, 1))
    through_socket = moved(z=socket.drive.depth / 2) @ turned(90, "x")

    instances = []
    for number in range(1, design.nuts.count + 1):
        direction = 360 * (number - 1) / design.nuts.count
        frame = (
            turned(direction)
            @ moved(pair.center_distance, 0, spindle.origin)
            @ turned(pair.wheel_angle(direction) - direction)
        )
        instances += [
            Instance(f"{name}-{number}", part, frame @ place, share * turns)
            for name, part, place, share in coaxial
        ]
        carrier = f"spindle-{number}"
        instances.append(Instance(f"socket-pin-{number}", pin, frame @ through_socket, rides_on=carrier))
        instances += fitted_instances(spindle.shaft, partial(_name, number), frame, carrier)
    return instances


def _name(spindle: int, piece: Piece, _: Seat, number: int) -> str:
    return f"spindle-{('front', 'rear')[number - 1]}-{piece}-{spindle}"
