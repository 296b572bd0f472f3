"""Sizes a wrench from the nuts back to the crank, each stage carrying the friction of those before it."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import first_passing, has_room, held_or, room
from gearwright.sizing.elements.gears.worm.gear import WormPair
from gearwright.sizing.elements.gears.worm.pair import worm_pair_findings
from gearwright.sizing.elements.gears.worm.rating import WormLoad, rate_worm, worm_findings, worm_sizes
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.kinds.wrench.central_shaft import FRICTION_ALLOWANCE, CentralShaft, size_central_shaft
from gearwright.sizing.kinds.wrench.clutch import fitting_springs
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import bushes_of_bore
from gearwright.sizing.kinds.wrench.handling import crank_findings, drill_findings, drill_speed
from gearwright.sizing.kinds.wrench.interior import wrench_interior
from gearwright.sizing.kinds.wrench.seized import first_bearing, needed_reserve, reserve, seized_findings
from gearwright.sizing.kinds.wrench.socket import Socket, sockets
from gearwright.sizing.kinds.wrench.spindle import SEATS, Spindle, size_spindle
from gearwright.sizing.kinds.wrench.spur_search import choose_spur_pair
from gearwright.sizing.kinds.wrench.spur_train import LARGER, SpurTrain, rate_spur_train, spur_room
from gearwright.sizing.kinds.wrench.worm_search import (
    WormDuty,
    break_away_forces,
    choose_worm_pair,
    worm_service,
)
from gearwright.sizing.kinds.wrench.worm_shaft import WormShaft, size_worm_shaft

_LIKELY_OVERLOAD = 1.55
_NECKS = (125, 160, 220, 280, 340, 400, 480)  # mm from the spindles' ends to the wheel's hub, at least
_CASES_MARGIN = 1.05  # on the overload, since their closed forms are the roughest
_TRIES = 4  # of the worm set
_NEAR_MISS = 0.01  # of a limit; about the most that a longer hub takes off the wheel's torque
_HUB_SPREADS = (10, 20, 30, 40)  # mm
_LEAST_WORM_ROOT = 16.0  # mm
_BEYOND_GEARS = 26.0  # mm from the outermost gear to the crank: a case's rim, and a knuckle
_NO_KEYS = "friction.keys is not used: the limiters have no keys, since each planet is its own sliding half."


@dataclass(frozen=True)
class Wrench:
    """Every dimension of a wrench. Z runs from the sockets' mouths towards the operator."""

    design: WrenchDesign
    spindle: Spindle
    train: SpurTrain
    worms: WormPair
    central: CentralShaft
    worm_shaft: WormShaft
    housing: Housing


@dataclass(frozen=True)
class _Outputs:
    """The spindles and the gears that drive them; neither is there if they have no room."""

    findings: Findings
    parts: tuple[Spindle, SpurTrain] | None = None


@dataclass(frozen=True)
class _Drive:
    """The worm set on its shafts. `reserve` is that of the wheel's teeth against yield.

    `teeth` are those of its `findings` that rate the worm set by hand.
    """

    worms: WormPair
    central: CentralShaft
    shaft: WormShaft
    reserve: float
    teeth: Findings
    findings: Findings


def size_wrench(design: WrenchDesign) -> Sized[Wrench]:
    """Holds and rates what the design gives, and sizes the rest."""
    diameters = [
        each for each in held_or(design.spindle.diameter, SEATS) if fitting_springs(design, SEATS[each][0])
    ]
    if not diameters:
        remedy = "Leave the spring or spindle.diameter out"
        raise DesignError("limiter.spring", "its bore does not fit the spindle", remedy)
    likely = needed_reserve(design, _LIKELY_OVERLOAD)
    socket = first_bearing(sockets(design), likely)
    # The planet's journal carries about the moment that the front one does.
    diameters = [each for each in diameters if each >= min(socket.journal, 35)] or diameters[-1:]
    outputs = first_bearing((_size_outputs(design, socket, each, likely) for each in diameters), likely)
    if outputs.parts is None:
        return Sized(design, None, outputs.findings)
    for gap in _NECKS:
        wrench, findings = _size_whole(design, *outputs.parts, gap)
        # A longer neck makes room for its screws, and brings the centre of mass out on to it.
        checks = wrench.housing.findings.checks
        if has_room(wrench.housing.findings) and all(c.ok for c in checks if c.code == "housing.balance"):
            break
    findings += outputs.findings + Findings(warnings=() if design.friction.keys is None else (_NO_KEYS,))
    return Sized(wrench.design, wrench if has_room(findings) else None, findings)


def _size_whole(
    design: WrenchDesign, spindle: Spindle, train: SpurTrain, gap: float
) -> tuple[Wrench, Findings]:
    """The wrench, with the findings of all that lies behind its spindles."""
    drive = _size_drive(design, spindle, train, gap)
    worms, central, shaft = drive.worms, drive.central, drive.shaft

    keys = HousingKeys(material=design.housing.material, wall=design.housing.wall)
    least = max(design.rating.min_shaft_safety, _CASES_MARGIN * needed_reserve(design, spindle.overload))
    interior = wrench_interior(design, train.pair, spindle, worms, central, shaft)
    housing = STYLES[design.housing.style](interior, keys, least).size()
    past = shaft.crank_start + housing.block.low[0]
    reserves = {
        "socket or its square": reserve(spindle.socket.findings),
        "limiter": reserve(spindle.clutch.findings),
        "spindle": reserve(spindle.own_findings),
        "spur teeth": train.reserve,
        "central shaft or its wheel": reserve(central.findings),
        "worm wheel's teeth": drive.reserve,
        "worm shaft or its crank": reserve(shaft.findings),
        "housing": reserve(housing.findings),
    }
    force = 1000 * shaft.crank_torque / design.operator.crank_length
    findings = seized_findings(design, reserves, spindle.overload, force)
    findings += drive.findings + housing.findings.about("housing")
    findings += room("crank", past, 2, "gap from the housing to the crank", "Use a thinner housing.wall")
    resolved = _resolved(design, spindle, train, worms, central, shaft)
    return Wrench(resolved, spindle, train, worms, central, shaft, housing), findings


def _size_outputs(design: WrenchDesign, socket: Socket, diameter: int, needed: float) -> _Outputs:
    """The gears are chosen once more if the limiter lets more through than they were chosen for."""
    bush = bushes_of_bore(diameter)[0]
    for _ in range(2):
        pair = choose_spur_pair(design, bush, needed / design.rating.min_peak_safety)
        if pair is None:
            method = "sets of sun and planet that span the radius of the nuts' circle"
            remedy = f"{LARGER}; or leave their teeth and module out"
            return _Outputs(socket.findings + room("spur_train", 0, 1, method, remedy))
        if not (findings := spur_room(design, pair, bush)).ok:
            return _Outputs(socket.findings + findings)
        spindle = size_spindle(design, pair, bush, socket)
        train = rate_spur_train(design, pair, bush, spindle.planet_torque)
        needed = 1.02 * needed_reserve(design, spindle.overload)
        if train.reserve >= needed / 1.02:
            break
    return _Outputs(train.findings + spindle.findings + findings, (spindle, train))


def _size_drive(design: WrenchDesign, spindle: Spindle, train: SpurTrain, gap: float) -> _Drive:
    """If the best worm set's teeth only just fail, a longer hub may spare them enough friction."""
    best = first_passing(_drives(design, spindle, train, gap))
    failing = [check for check in best.teeth.checks if not check.ok]
    if not failing or any(abs(check.value - check.limit) > _NEAR_MISS * check.limit for check in failing):
        return best
    others = (_drive(design, spindle, train, best.worms, gap, spread) for spread in _HUB_SPREADS)
    return next((each for each in others if each.teeth.ok and each.central.findings.ok), best)


def _drives(design: WrenchDesign, spindle: Spindle, train: SpurTrain, gap: float) -> Iterator[_Drive]:
    """The lightest worm set; then others, for more friction in the bushes or with a thicker worm."""
    ratio, play = train.pair.ratio, spindle.clutch.teeth.free_play
    assumed, root, tried = FRICTION_ALLOWANCE * train.sun_torque, _LEAST_WORM_ROOT, []
    for _ in range(_TRIES):
        load = WormLoad(assumed, design.operator.speed, design.cycles * ratio)
        duty = WormDuty(load, needed_reserve(design, spindle.overload), ratio, play)
        if (worms := choose_worm_pair(design, duty, root)) in tried:
            return
        tried.append(worms)
        yield (drive := _drive(design, spindle, train, worms, gap))
        assumed = max(assumed, 1.01 * drive.central.wheel_torque)
        root = root if drive.shaft.findings.ok else worms.worm.root_diameter + 0.5


def _drive(
    design: WrenchDesign, spindle: Spindle, train: SpurTrain, worms: WormPair, gap: float, spread: float = 0.0
) -> _Drive:
    """That worm set, rated on shafts that are sized for it."""
    pair, play, service = train.pair, spindle.clutch.teeth.free_play, worm_service(design)
    materials = material(design.worm.material), material(design.wheel.material)
    central, ratio = size_central_shaft(design, train, spindle, worms, gap, spread), worms.ratio * pair.ratio
    reach = max(pair.center_distance + pair.wheel.tip_diameter / 2, worms.wheel.tip_diameter / 2)
    forces = break_away_forces(worms, central.wheel_torque)
    shaft = size_worm_shaft(design, worms, forces, ratio, reach + design.housing.wall + _BEYOND_GEARS)

    load = WormLoad(central.wheel_torque, design.operator.speed, design.cycles * pair.ratio)
    rated = worm_sizes(worms), load, *materials, service
    rating, gain = rate_worm(*rated), central.wheel_torque / (design.nuts.count * design.nuts.torque)
    findings = crank_findings(design, ratio, shaft.crank_torque, rating.running, central.layout.wheel_plane)
    findings += drill_findings(design, worms, service, ratio, gain, play)
    teeth = (worm_pair_findings(worms) + worm_findings(*rated)).under("worm_set").about("worm drive")
    strength = materials[1].yield_strength / float(rating.bending_stress)
    return _Drive(
        worms,
        central,
        shaft,
        strength,
        teeth,
        findings + teeth + shaft.findings.about("worm drive") + central.findings,
    )


def _resolved(
    design: WrenchDesign,
    spindle: Spindle,
    train: SpurTrain,
    worms: WormPair,
    central: CentralShaft,
    shaft: WormShaft,
) -> WrenchDesign:
    """The design with every sized value written in."""
    sun, planet = train.pair.pinion, train.pair.wheel
    teeth, stack = spindle.clutch.teeth, spindle.clutch.stack
    worm, wheel, key = worms.worm, worms.wheel, central.layout.wheel.key
    sized: dict[str, dict[str, object]] = {
        "operator": {"drill_speed": float(drill_speed(design, worm.pitch_diameter, worm.lead_angle))},
        "worm": {
            "module": worm.module,
            "starts": worm.starts,
            "pitch_diameter": worm.pitch_diameter,
            "journal_diameter": int(shaft.bearing.bore),
        },
        "wheel": {
            "teeth": wheel.teeth,
            "face_width": wheel.face_width,
            "key_length": key.length,
            "key_count": key.count,
        },
        "spur": {"module": sun.module, "face_width": planet.face_width, "backlash": train.pair.backlash},
        "sun": {
            "teeth": sun.teeth,
            "profile_shift": sun.profile_shift,
            "seat_diameter": central.layout.wheel.seat,
            "bore": central.layout.bore,
        },
        "planet": {"teeth": planet.teeth, "profile_shift": planet.profile_shift},
        "spindle": {"diameter": int(spindle.planet_bush.bore), "drive": spindle.socket.drive.size},
        "limiter": {
            "inner_radius": teeth.inner_radius,
            "outer_radius": teeth.outer_radius,
            "ramp_angle": teeth.ramp_angle,
            "loosen_angle": teeth.back_angle,
            "tooth_height": teeth.height,
            "spring": stack.spring.name,
            "spring_count": stack.count,
        },
    }
    return design.model_copy(
        update={name: getattr(design, name).model_copy(update=values) for name, values in sized.items()}
    )
