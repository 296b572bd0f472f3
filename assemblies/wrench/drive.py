"""The parts that bring the torque from the operator's hand to the sun."""

from dataclasses import replace

from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placement import FLIPPED, moved, turned
from gearwright.assemblies.shaft import Piece, fitted_instances
from gearwright.assemblies.worm_set import worm_placement
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.kinds.wrench.sizing import Wrench
from gearwright.sizing.parts.part import Part


def central_instances(wrench: Wrench, turns: float) -> list[Instance]:
    """The sun's shaft, its bushes, and the wheel keyed to it. `turns` is theirs."""
    design, central = wrench.design, wrench.central.layout
    notes = ("Straighten after hardening, before the journals are ground.",)
    sun = Part("sun", central.shaft.shape, central.shaft.material, notes=notes, color=(0.45, 0.7, 0.5))
    bronze = material(design.wheel.material)
    # The wear rating rests on how the blank is cast, so the sheet must ask for that way.
    bronze = replace(bronze, treatment=bronze.treatment.replace("sand cast", f"{design.wheel.casting} cast"))
    wheel = Part("wheel", central.wheel.shape, bronze)

    def name(piece: Piece, _: Seat, number: int) -> str:
        return (
            f"wheel-key-{number}" if piece == "key" else f"sun-{('front', 'middle', 'rear')[number - 1]}-bush"
        )

    return [
        Instance("sun", sun, moved(), turns),
        Instance("wheel", wheel, moved(z=central.wheel_plane), turns),
        *fitted_instances(central.shaft, name, moved(), "sun"),
    ]


def worm_instances(wrench: Wrench) -> list[Instance]:
    """The worm in its bearings, and the crank. The worm's own Z points along −X, to the crank."""
    shaft, crank, worms = wrench.worm_shaft.shaft, wrench.worm_shaft.crank, wrench.worms
    beside = moved(z=wrench.central.layout.wheel_plane - worms.wheel.face_width / 2) @ worm_placement(worms)
    # A worm is the same thread turned end for end about its middle.
    frame = beside @ moved(z=worms.worm.length / 2) @ FLIPPED
    worm = Part("worm", shaft.shape, shaft.material)
    hub = frame @ moved(z=wrench.worm_shaft.crank_start)
    arm = Part("crank", crank.arm, material(wrench.design.housing.material), color=(0.8, 0.3, 0.25))
    return [
        Instance("worm", worm, frame, 1),
        *fitted_instances(shaft, lambda piece, _, number: f"worm-{piece}-{number}", frame, "worm"),
        Instance("crank", arm, hub, 1),
        Instance("grip", crank.grip, hub @ moved(x=wrench.design.operator.crank_length), rides_on="crank"),
        Instance(
            "crank-screw", crank.screw, hub @ moved(*crank.screw_tip) @ turned(90, "x"), rides_on="crank"
        ),
    ]
