"""How a contoured housing closes round its shafts."""

from gearwright.sizing.drivetrain.space.axes import Y, reversed_direction
from gearwright.sizing.housings.contoured.casing import Casing
from gearwright.sizing.housings.contoured.pod import Pod
from gearwright.sizing.housings.contoured.rim import Joint
from gearwright.sizing.housings.covers import covering_step
from gearwright.sizing.housings.milled.steps import filling_words
from gearwright.sizing.housings.style import Steps
from gearwright.sizing.parts.consumables import THREAD_LOCKER
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one


def fitting_steps(casing: Casing, joint: Joint, down: str, litres: float) -> Steps:
    """The shafts go into the back shell together, since their gears overlap, and the front shell follows.

    One that holds no `litres` of oil is greased before it closes.
    """
    front, back = (half.name for half in casing.halves)
    pockets = [pocket for half in casing.halves for pocket in half.pockets]
    seats = [*(pocket.seat for pocket in pockets), *(closure.seat for closure in casing.closures)]
    numbers = sorted({seat.shaft for seat in seats})
    shafts = tuple(f"shaft-{number}" for number in numbers)
    dowels, screws = (
        [f"{kind}-joint-{number}" for number in range(1, len(points) + 1)]
        for kind, points in (("dowel", joint.dowel_points), ("screw", joint.screw_points))
    )
    blind = dict.fromkeys(f"shims-{pocket.seat.shaft}-{side}" for pocket in pockets for side in "ab")
    measuring = FittingStep(
        f"In {front} and {back}{', with its pod' * bool(casing.pod)}, measure the depth of each "
        "bearing's seat from the joint, to 0.01 mm.",
        sets=tuple(blind),
    )
    sleeves = {c.seat.shaft: f"cartridge-{c.seat.name}" for c in casing.closures if c.seat.cartridge}
    laid = [f"{sleeves[n]} with shaft-{n}" if n in sleeves else f"shaft-{n}" for n in numbers]
    lying = "".join(
        f" {name} lies in its half bore, with its flange against the wall and its holes in line."
        for name in sleeves.values()
    )
    holding = "With a helper, hold" if len(laid) > 2 else "Hold"
    opening = (
        FittingStep(
            f"Lay {back} on blocks with its joint upwards, and press in the dowels by half their length.",
            *one_by_one(dowels, back),
        ),
        FittingStep(
            f"Warm {back}{', with its pod,' * bool(casing.pod)} to 80 °C. {holding} {', '.join(laid)} "
            f"in mesh, and lower them together into their seats.{lying}",
            Move(shafts, back, Y),
        ),
    )
    around = " and round the cartridge" * bool(sleeves)
    parting = (
        "turn two of the screws into the jacking threads" if joint.jack_points else "drive out the dowels"
    )
    closing = FittingStep(
        "Work the grease into all the teeth. "
        * (not litres)
        + f"Let {back} cool, and spread anaerobic sealant on its joint{around}, with no gasket. Warm "
        f"{front} to 80 °C, and lower it on to the bearings and the dowels. At once tighten its screws "
        f"crosswise to {joint.screws.tightening_torque:.3g} N·m, and let it cool. To part the shells again, "
        f"warm them and {parting}.",
        Move((front,), back, Y),
        *one_by_one(screws, back),
    )
    preparing, podded = _pod_steps(casing.pod, back) if casing.pod else ((), ())
    ports = [port.name for half in casing.halves for port in half.ports]
    filling = FittingStep(filling_words(down, litres, glass="sight-glass" in ports), *one_by_one(ports, back))
    seats += [casing.pod.crossing] if casing.pod else []
    sealed = (f"seal-{seat.name}" for seat in seats if seat.seal_diameter)
    sealing = (
        FittingStep(
            "Take off each cover in turn, and refit it on anaerobic sealant. "
            * bool(casing.covered)
            + "Tape the shafts' ends, oil each seal's lip, and press it in, lip inwards, flush with its "
            "bore's mouth.",
            *one_by_one(sealed, back),
            seals=(back,),
        ),
        *[filling] * bool(ports),
        *(
            FittingStep(
                f"Screw the bell on over shaft-1, from within, to {nose.screws.tightening_torque:.2g} N·m.",
                *one_by_one(["bell", *nose.screw_names], back, Y),
            )
            for nose in (pocket.nose for pocket in pockets if pocket.nose)
        ),
    )
    covering = (covering_step(casing.covered, back),) if casing.covered else ()
    return Steps(preparing, opening, (closing, *podded), covering, sealing, (measuring,))


def _pod_steps(pod: Pod, back: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The pod goes on before its seat is measured, and its cartridge once the shells are closed."""
    (base, mouth), seat = pod.screw_names, pod.crossing
    fixing = FittingStep(
        f"Set pod on {back} on anaerobic sealant, with its bore the way that shaft-{seat.shaft} points. "
        "Screw it on from within, with thread locker, to "
        f"{pod.ring.flange.screws.tightening_torque:.2g} N·m.",
        Move(("pod",), back, reversed_direction(Y)),
        *one_by_one(base, back, Y),
        uses=(THREAD_LOCKER,),
    )
    inwards = seat.axis.outward(-1)
    meshing = FittingStep(
        f"Spread sealant under the flange of cartridge-{seat.name}, and slide it into pod with "
        f"shaft-{seat.shaft}, turning that into mesh. Tighten its screws to "
        f"{pod.mouth.screws.tightening_torque:.2g} N·m.",
        Move((f"cartridge-{seat.name}",), back, inwards),
        *one_by_one(mouth, back, inwards),
    )
    return (fixing,), (meshing,)
