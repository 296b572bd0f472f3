"""The whole wrench. Z runs from the sockets' mouths to the operator; the input's positive sense loosens."""

from gearwright.assemblies.housing import housing_instances
from gearwright.assemblies.machine import Engagement, Machine
from gearwright.assemblies.wrench.chains import Pieces, wrench_chains
from gearwright.assemblies.wrench.drive import central_instances, worm_instances
from gearwright.assemblies.wrench.spindles import spindle_instances
from gearwright.sizing.drivetrain.space.axes import DOWN, X, Z
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.kinds.wrench.sizing import Wrench
from gearwright.sizing.parts.consumables import THREAD_LOCKER
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.fitting import FittingStep, Move


def assemble_wrench(wrench: Wrench) -> Machine:
    """Every part in its place."""
    pair, worms = wrench.train.pair, wrench.worms
    # The worm is turned end for end, which reverses the wheel.
    wheel_turns = -worms.wheel_turns
    instances = (
        *worm_instances(wrench),
        *central_instances(wrench, wheel_turns),
        *spindle_instances(wrench, wheel_turns * pair.wheel_turns),
        *housing_instances(wrench.housing),
    )
    planets = range(1, wrench.design.nuts.count + 1)
    engagements = (
        Engagement("worm", "wheel", 1 / worms.worm.starts),
        *(Engagement("sun", f"planet-{number}", worms.ratio / pair.pinion.teeth) for number in planets),
    )
    pieces = {each.name: each for each in instances}
    steps = _assembly_steps(wrench, pieces)
    return Machine(instances, engagements, steps, chains=wrench_chains(wrench, pieces))


def _assembly_steps(wrench: Wrench, pieces: Pieces) -> tuple[str, ...]:
    clutch, numbers = wrench.spindle.clutch, range(1, wrench.design.nuts.count + 1)
    stack, (stiff, easy) = clutch.stack, clutch.bench
    key, (floor, ceiling) = wrench.central.layout.wheel.key, wrench.spindle.inside
    seating = [((way * (key.section.shaft_depth + 1), 0.0, 0.0),) for way in (-1, 1)[: key.count]]
    # A planet would strike the wheel's seat, so each spindle comes in from the side, over the case's rim.
    lowering = ((0.0, 0.0, wrench.spindle.origin - (floor + ceiling) / 2 - 3),)
    outwards = circle_points(2, (360 * (number - 1) / len(numbers) for number in numbers))

    def each(names: list[str], onto: str, direction: tuple[float, float, float] | None) -> list[Move]:
        """Those pieces of every spindle. A `{}` in `onto` is the spindle's number."""
        return [Move((f"{piece}-{n}",), onto.format(n), direction) for n in numbers for piece in names]

    discs = [f"disc-spring-{number}" for number in range(1, stack.count + 1)]
    bands = [f"{low:.0f} to {high:.0f} N·m" for low, _, high in (clutch.loosening, clutch.tightening)]
    # A sixth of a turn of the nut changes the springs' force about as it changes their deflection.
    sixth = wrench.spindle.nut.pitch / 6 / (stack.count * stack.working_deflection)
    x, y, z = (-pieces["crank-screw"].matrix[:3, 2]).tolist()
    screwing = Move(("crank-screw",), "crank", (x, y, z))
    sun_front, middle, sun_rear = map(_sizes, wrench.central.layout.bushes)
    front, rear = (_sizes(seat.bush) for seat in wrench.spindle.shaft.supports if seat.bush)
    return (
        FittingStep(
            f"Press two bushes {_sizes(wrench.spindle.planet_bush)} into each planet. Press the others into "
            f"the cases from inside: {front} round the front case and {sun_front} in its middle, {rear} in "
            f"the rear case, {middle} in the worm's case, and {sun_rear} in its cover.",
            *each(["planet-front-bush"], "planet-{}", Z),
            *each(["planet-rear-bush"], "planet-{}", DOWN),
            *each(["spindle-front-bush"], "front-case", DOWN),
            *each(["spindle-rear-bush"], "rear-case", Z),
            Move(("sun-front-bush",), "front-case", DOWN),
            Move(("sun-middle-bush",), "worm-case", DOWN),
            Move(("sun-rear-bush",), "worm-cover", Z),
        ),
        FittingStep(
            "Grease the saw teeth. On each spindle, from the rear, put the planet with its saw teeth first, "
            f"the thrust washer with its bore's chamfer first, and {stack.count} greased disc springs in "
            "pairs, rim to rim. Screw the nut down on thread-locking compound until the springs stand "
            f"{stack.set_height:.2f} mm high.",
            *each(
                ["planet", "thrust-washer", *discs, "limiter-adjuster"],
                "spindle-{}",
                DOWN,
            ),
            uses=(THREAD_LOCKER,),
        ),
        "Set each limiter before its compound cures, and only then build the next. Clamp its planet's teeth "
        "between two blocks of aluminium in a vice, until they bite, and turn the square with "
        "a torque wrench. Seen from the square's end, anticlockwise tries the ramp that loosens, and "
        "clockwise the one that tightens. Turn the nut until, after five clicks, it slips anticlockwise at "
        f"{stiff:.0f} N·m ±3 %; a sixth of a turn makes about {sixth:.0%}. Clockwise it then slips at about "
        f"{easy:.0f} N·m. Both are less than in the wrench, where the sun's teeth drag on the planet "
        "as it lifts.",
        "Stone the edges of the central shaft's keyseats, and grease the wheel's seat: the lining of a bush "
        "must later slide over it, square and without force.",
        FittingStep(
            "Stand the sun's shaft in the front case. Bring each spindle in from the side, lower it into "
            "mesh and into its bush, and spread about half of all the grease on these teeth.",
            Move(("sun",), "front-case", DOWN),
            *(
                Move((f"spindle-{number}",), "front-case", (-x, -y, 0.0), approach=lowering)
                for number, (x, y, _) in zip(numbers, outwards, strict=True)
            ),
        ),
        *wrench.housing.steps.opening,
        "Measure the depth from the joint to the flange of the bush, in the worm's cover and in its case. "
        "Face the rear of the wheel's hub, the right-hand end on its sheet, until it lies 0 to 0.1 mm less "
        "than the cover's depth from the middle of the rim. Face its front until the hub is 0.1 to 0.3 mm "
        "shorter than both depths together. Chamfer the bore again.",
        FittingStep(
            "Press both bearings on the worm, with the thick faces of their outer rings outwards, and fill "
            "them a third with grease. Lay in the wheel's keys. Spread the rest of the grease on the worm "
            "and the wheel, hold the worm in the wheel's throat, and lower them together on to the shaft and "
            "into the half seats.",
            Move(("worm-bearing-1",), "worm", (-1.0, 0.0, 0.0)),
            Move(("worm-bearing-2",), "worm", X),
            *(Move((f"wheel-key-{n}",), "sun", DOWN, approach=last) for n, last in enumerate(seating, 1)),
            Move(("worm",), "wheel", (0.0, -1.0, 0.0)),
            Move(("wheel",), "worm-case", DOWN),
        ),
        *wrench.housing.steps.closing,
        FittingStep(
            "Screw the grip into the crank on thread-locking compound. Push the crank on to its hexagon, "
            "and run its thumb screw into the dimple in one flat.",
            Move(("grip",), "crank", X),
            Move(("crank",), "worm", X),
            screwing,
        ),
        FittingStep(
            "Push each socket on to its square, and fit its pin and O-ring.",
            *each(["socket"], "spindle-{}", Z),
            *each(["socket-pin"], "spindle-{}", None),
        ),
        "Prove the limiters, now and every year. Clamp the case, tie the crank, and turn each socket with a "
        f"torque wrench. Seen from its mouth, it must slip at {bands[0]} anticlockwise, and {bands[1]} "
        "clockwise: more than on the bench, since the sun's teeth now drag. If one does not, take its "
        "spindle out, clean and grease the saw teeth, and set it again; if it fails once more, move its "
        "bench setting by the share that it missed by.",
    )


def _sizes(bush: Bush) -> str:
    return f"{bush.bore:g}×{bush.outside_diameter:g}×{bush.length:g}"
