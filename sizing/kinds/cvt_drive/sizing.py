"""The kind `cvt-drive`: an engine's CVTs, chains, freewheels, shafts and pillow blocks, and its vehicle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import newtons
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import has_room
from gearwright.sizing.drivetrain.shaft_assembly.assembly import hub_bore
from gearwright.sizing.elements.chains.rating import Level
from gearwright.sizing.elements.chains.run import ChainRun, SprocketPart, chain_run, run_findings, soft_teeth
from gearwright.sizing.elements.chains.sprocket import Sprocket
from gearwright.sizing.kinds.cvt_drive import wheels
from gearwright.sizing.kinds.cvt_drive.converters import Converter, converter
from gearwright.sizing.kinds.cvt_drive.design import CvtDriveDesign, Directions, Freewheels
from gearwright.sizing.kinds.cvt_drive.freewheels import Freewheel, freewheel_choices, rate_freewheel
from gearwright.sizing.kinds.cvt_drive.layout import Arrangement
from gearwright.sizing.kinds.cvt_drive.line_shaft import LineShaft, size_line_shaft
from gearwright.sizing.kinds.cvt_drive.performance import chain_ratios, performance
from gearwright.sizing.kinds.cvt_drive.running import Point, Train
from gearwright.sizing.kinds.cvt_drive.stages import chain_service, choose_chains, held
from gearwright.sizing.parts.shapes import Bore, Step

__all__ = ["CvtDrive", "CvtDriveDesign", "size_cvt_drive"]

FreewheelPair = tuple[Freewheel, Freewheel]

_FREEWHEEL_TRIES = 3
_BEARING_KEYS = ("second_bearings", "third_bearings", "axle_bearings")
_LIMITS = (
    "The pulleys are envelopes of estimated size: measure the real ones before cutting the shafts.",
    "The axle is rated for the chain's pull and half the torque at each end, not for the wheels' own loads.",
)
_CUT_DRIVER = "The low chain's driver is too small to bore, and is cut on shaft 2. Its notch is not rated."
_FREEWHEEL_LIMITS = (
    "A freewheel is rated for torque and speed alone. Ask its maker whether it carries the chain's or the "
    "belt's pull without a bearing beside it, and how to secure its outer ring."
)


@dataclass(frozen=True)
class Stage:
    """A chain whose teeth begin at z = `plane`. `driver` is None where its teeth are cut on the shaft."""

    run: ChainRun
    plane: float
    driver: SprocketPart | None
    driven: SprocketPart
    lubrication: str


@dataclass(frozen=True)
class CvtDrive:
    """The whole drive. `shafts` are numbers 2 to 4, and the secondary's pulleys begin at z = `outboard`."""

    directions: Directions
    primary: wheels.Belted
    secondary: wheels.Belted | None
    low: Stage
    final: Stage
    freewheels: FreewheelPair | None
    shafts: tuple[LineShaft, ...]
    outboard: float
    center_tolerance: float


def size_cvt_drive(design: CvtDriveDesign) -> Sized[CvtDrive]:
    """The drive with the smallest freewheels that carry their torque and leave shaft 3 strong enough."""
    _require_consistent(design)
    secondary = converter(design.secondary, "secondary") if design.secondary else None
    train = Train(design, converter(design.primary, "primary"), secondary)
    ratios, first = chain_ratios(train), None
    for freewheels in _freewheel_pairs(train, ratios):
        sized, suited = _sized(train, ratios, freewheels)
        if suited:
            return sized
        first = first or sized
    assert first
    return first


def _require_consistent(design: CvtDriveDesign) -> None:
    if design.primary.driver_bore:
        raise DesignError("primary.driver_bore", "is the engine's", "Give engine.shaft_diameter instead")
    if design.secondary and design.secondary.driven_bore:
        raise DesignError(
            "secondary.driven_bore", "is the freewheel's outside", "Give freewheels.cvt instead"
        )
    if not design.secondary and (design.freewheels.chain or design.freewheels.cvt):
        raise DesignError("freewheels", "a drive with one CVT has none", "Leave them out, or add [secondary]")


def _freewheel_duties(
    design: CvtDriveDesign, reached: Sequence[Point], low: float
) -> list[tuple[float, float]]:
    """The design torque and the overrunning speed of the chain's freewheel, then of the CVT's."""
    torques = [max((p.torques[2] for p in reached if p.by_cvt == cvt), default=0.0) for cvt in (False, True)]
    overruns = (
        max(point.speeds[2] - point.speeds[1] / low for point in reached),
        max(point.speeds[2] - point.speeds[1] / point.secondary_ratio for point in reached),
    )
    return [
        (design.service_factor * torque, max(rpm, 0.0)) for torque, rpm in zip(torques, overruns, strict=True)
    ]


def _freewheel_pairs(train: Train, ratios: tuple[float, float]) -> Iterator[FreewheelPair | None]:
    """The smallest pair, then larger ones. The chain's is pushed on past the CVT's seat, so is no smaller."""
    if not train.secondary:
        yield None
        return
    given = train.design.freewheels
    duties = _freewheel_duties(train.design, train.reached(*ratios), ratios[0])
    chain = freewheel_choices(given.chain, "TTFR", *duties[0], "freewheels.chain")
    cvt = freewheel_choices(given.cvt, "TTFS", *duties[1], "freewheels.cvt")
    chain = [entry for entry in chain if entry.bore >= cvt[0].bore] or chain[-1:]
    steps = range(_FREEWHEEL_TRIES)
    yield from dict.fromkeys((chain[min(n, len(chain) - 1)], cvt[min(n, len(cvt) - 1)]) for n in steps)


def _sized(
    train: Train, ratios: tuple[float, float], freewheels: FreewheelPair | None
) -> tuple[Sized[CvtDrive], bool]:
    """The drive with those freewheels, and whether they and the shaft under them pass."""
    design, angles = train.design, train.design.directions
    layouts = choose_chains(train, ratios, freewheels[0] if freewheels else None)
    low = chain_run(layouts[0])
    # With no freewheel, both sprockets of shaft 3 are keyed in line.
    final = chain_run(
        layouts[1], 0.0 if freewheels else low.angles[1] + angles.low_chain - angles.final_chain
    )
    reached = train.reached(low.ratio, final.ratio)
    findings = performance(train, train.line(low.ratio, final.ratio), reached)
    findings += _converter_findings(train, reached)
    update: dict[str, object] = {
        "primary": train.primary.keys,
        "secondary": train.secondary and train.secondary.keys,
    }
    for shaft, name, layout, run in zip(
        (2, 3), ("low_chain", "final_chain"), layouts, (low, final), strict=True
    ):
        keys = getattr(design, name)
        findings += run_findings(keys, layout, run, chain_service(design, reached, shaft)).under(
            name, "chain"
        )
        findings += Findings(warnings=soft_teeth(name, material(keys.material)))
        update[name] = held(keys, layout)
    on_freewheels = Findings()
    if freewheels:
        update["freewheels"] = Freewheels(chain=freewheels[0].model, cvt=freewheels[1].model)
        for name, freewheel, duty in zip(
            ("chain", "cvt"), freewheels, _freewheel_duties(design, reached, low.ratio), strict=True
        ):
            on_freewheels += rate_freewheel(freewheel, *duty).under(f"freewheels.{name}")
    findings += on_freewheels + Findings(warnings=_warnings(train, low))
    record, on_shafts = None, dict[int, Findings]()
    if has_room(findings):
        record, on_shafts, belt_room = _built(Arrangement(train, low, final, freewheels, reached))
        for number, own in on_shafts.items():
            findings += own.under(f"shafts.{number}").about("shaft", f"shafts.{_BEARING_KEYS[number - 2]}")
        findings += belt_room
    # The search for a shaft that fails may end elsewhere once its bearings are held.
    if record and all(own.ok for own in on_shafts.values()):
        bearings = (
            tuple(s.bearing.designation for s in line.shaft.supports if s.bearing) for line in record.shafts
        )
        update["shafts"] = design.shafts.model_copy(update=dict(zip(_BEARING_KEYS, bearings, strict=True)))
    suited = (on_freewheels + on_shafts.get(3, Findings())).ok
    return Sized(design.model_copy(update=update), record, findings), suited


def _converter_findings(train: Train, reached: Sequence[Point]) -> Findings:
    """Each CVT's ratings, and its belt where that pulls hardest."""

    def rated(cvt: Converter, points: Sequence[Point], shaft: int) -> Findings:
        power = max((Level(p.torques[shaft - 1], p.speeds[shaft - 1]).power for p in points), default=0.0)
        findings = cvt.ratings(power, reached[-1].speeds[shaft - 1])
        if not points:
            return findings
        point = max(points, key=lambda point: point.torques[shaft])
        duty = point.torques[shaft - 1], point.ratio(shaft)
        tight, slack = cvt.tensions(*duty)
        forces = {"tight_tension": tight, "slack_tension": slack, "shaft_load": abs(cvt.force(*duty))}
        return findings + Findings(newtons.each(forces))

    findings = rated(train.primary, reached, 1).under("primary")
    if train.secondary:
        findings += rated(train.secondary, [point for point in reached if point.by_cvt], 2).under("secondary")
    return findings


def _warnings(train: Train, low: ChainRun) -> tuple[str, ...]:
    if not train.secondary:
        return _LIMITS
    start = train.secondary.keys.shift[0][1] if train.secondary.keys.shift else train.secondary.low_ratio
    jolt = f"The secondary engages at {start:g}, below the low chain's {low.ratio:.3f}: it will jolt."
    return (*_LIMITS, _FREEWHEEL_LIMITS, *([jolt] if start < low.ratio else []))


def _built(arrangement: Arrangement) -> tuple[CvtDrive | None, dict[int, Findings], Findings]:
    """The drive with its shafts and wheels, the findings on each shaft by number, and the belts' room."""
    design, lines, rated = arrangement.train.design, {}, {}
    plans = arrangement.second_shaft(), arrangement.third_shaft(), arrangement.axle()
    for number, key, plan in zip((2, 3, 4), _BEARING_KEYS, plans, strict=True):
        try:
            line, rated[number] = size_line_shaft(design, plan)
        except DesignError as error:
            name = f"shafts.{key}" if plan.bearings and error.key.startswith("supports") else "shafts"
            remedy = "Leave the bearings, bores and freewheels out, or check the engine's torque"
            raise DesignError(name, f"on shaft {number}, {error.cause}", remedy) from None
        if line:
            lines[number] = line
    if len(lines) < len(plans):
        return None, rated, Findings()

    def keyed(sprocket: Sprocket, number: int, chain: str) -> SprocketPart:
        made_of, below = getattr(design, chain).material, chain == "final_chain"
        part, hub_room = wheels.keyed_sprocket(
            sprocket, made_of, lines[number].shaft.seat(chain), hub_below=below
        )
        rated[number] += hub_room
        return part

    low, final, freewheels = arrangement.low, arrangement.final, arrangement.freewheels
    driver = None if plans[0].hubs[1].solid else keyed(low.driver, 2, "low_chain")
    if not driver:
        rated[2] += Findings(warnings=(_CUT_DRIVER,))
    if freewheels:
        driven = wheels.freewheel_sprocket(low.driven, design.low_chain.material, freewheels[0])
    else:
        driven = keyed(low.driven, 3, "low_chain")
    oils = [
        run.lubrication(chain_service(design, arrangement.reached, n)) for n, run in ((2, low), (3, final))
    ]
    sprockets = keyed(final.driver, 3, "final_chain"), keyed(final.driven, 4, "final_chain")
    stages = (
        Stage(low, arrangement.low_plane, driver, driven, oils[0]),
        Stage(final, arrangement.final_plane, *sprockets, oils[1]),
    )
    primary, secondary, belt_room = _converters(arrangement, lines[2])
    shafts = tuple(lines.values())
    drive = CvtDrive(
        design.directions,
        primary,
        secondary,
        *stages,
        freewheels,
        shafts,
        arrangement.outboard,
        design.center_tolerance,
    )
    return drive if has_room(sum(rated.values(), belt_room)) else None, rated, belt_room


def _converters(
    arrangement: Arrangement, line: LineShaft
) -> tuple[wheels.Belted, wheels.Belted | None, Findings]:
    train = arrangement.train
    cvt = train.primary
    crank = (Bore((Step(train.design.engine.shaft_diameter, cvt.keys.driver_width),)),)
    bore = hub_bore(line.shaft.seat("primary"), (0.0, cvt.keys.driven_width), flipped=True)
    primary, findings = wheels.belted(cvt, cvt.center_distance, (crank, bore), "primary")
    if not (train.secondary and arrangement.freewheels):
        return primary, None, findings
    cvt = train.secondary
    bore = hub_bore(line.shaft.seat("secondary"), (0.0, cvt.keys.driver_width))
    over = (Bore((Step(arrangement.freewheels[1].outside_diameter, cvt.keys.driven_width),)),)
    secondary, more = wheels.belted(cvt, arrangement.low.loop.center_distance, (bore, over), "secondary")
    return primary, secondary, findings + more
