"""A chosen layout worked out in full: the closed chain, the sprockets' bodies, and the report on them."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import degrees, mm, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.bodies.body import BodySpace, SizedBody, size_body
from gearwright.sizing.elements.chains.catalogue import Chain
from gearwright.sizing.elements.chains.choice import Layout
from gearwright.sizing.elements.chains.design import ChainKeys, SprocketKeys
from gearwright.sizing.elements.chains.path import chain_length, closed_chain, driven_angle
from gearwright.sizing.elements.chains.rating import (
    SAG,
    Service,
    chain_speed,
    lubrication,
    rate_chain,
    shaft_force,
)
from gearwright.sizing.elements.chains.sprocket import Sprocket, pitch_diameter
from gearwright.sizing.parts.loops import Loop, TakeUp
from gearwright.sizing.parts.shapes import Shape, Teeth

Keys = TypeVar("Keys", bound=SprocketKeys)

_MOST_RATIO = 7
_MOST_PITCHES = 80
_MOST_TEETH = 120
_SMOOTH_TEETH = 17
_LONG_WHEN_NEW, _WORN_OUT = 0.0015, 0.03  # of its length; the first is by ISO 606


@dataclass(frozen=True)
class ChainRun:
    """A closed chain. The driver's centre is the origin and the driven one's lies on +X.

    `rollers` are the centres x + iy in mm, in order of travel. `angles` are the degrees by which the driver
    and the driven sprocket are turned to hold them.
    """

    driver: Sprocket
    driven: Sprocket
    loop: Loop
    rollers: tuple[complex, ...]
    angles: tuple[float, float]

    @property
    def chain(self) -> Chain:
        """The chain, with its strands."""
        return self.driver.chain

    @property
    def links(self) -> int:
        """How many pitches long it is."""
        return len(self.rollers)

    @property
    def ratio(self) -> float:
        """Driver speed over driven speed."""
        return self.driven.teeth / self.driver.teeth

    @property
    def mounting_distance(self) -> float:
        """The centre distance in mm at which the slack span hangs with its set sag."""
        return self.loop.center_distance * (1 - 4 / 3 * SAG**2)

    @property
    def take_up(self) -> TakeUp:
        """It wears until it is spent, or until two of its links can be taken out."""
        pitch, length = self.chain.pitch, self.links * self.chain.pitch
        worn = min(_WORN_OUT * length, 2 * pitch)
        return TakeUp(self.loop, 0.0, _LONG_WHEN_NEW * length, worn, (0.5, 2 * pitch))

    def force(self, torque: float) -> complex:
        """The force x + iy on the driver's shaft in N, for its torque in N·m."""
        return shaft_force(self.driver, self.loop, torque)

    def lubrication(self, service: Service) -> str:
        """The least oiling that the ratings assume at the top speed."""
        return lubrication(self.chain, chain_speed(self.driver.teeth, self.chain.pitch, service.top_speed))


@dataclass(frozen=True)
class SprocketPart:
    """A sprocket as it is made. Its teeth run from z = 0; `span` is its extent in z, hub included."""

    sprocket: Sprocket
    body: Shape
    material: Material
    span: tuple[float, float]

    @property
    def shape(self) -> Shape:
        """The teeth, then the body's features."""
        return (Teeth(self.sprocket), *self.body)

    @property
    def teeth(self) -> int:
        """The number of teeth."""
        return self.sprocket.teeth

    @property
    def pitch_diameter(self) -> float:
        """The diameter through the rollers' centres, in mm."""
        return self.sprocket.pitch_diameter

    @property
    def face_width(self) -> float:
        """The width over all rows of teeth, in mm."""
        return self.sprocket.face_width

    @property
    def hub_length(self) -> float:
        """How far the hub stands off the face, in mm; 0 without one."""
        return round(self.span[1] - self.span[0] - self.face_width, 9)

    @property
    def widths(self) -> tuple[float, float, float]:
        """How far the chain stands below the face, the face, and what lies between it and the hub, in mm."""
        return (self.sprocket.chain.width - self.face_width) / 2, self.face_width, 0.0


def chain_run(layout: Layout, driver_angle: float = 0.0) -> ChainRun:
    """The layout's chain, closed roller by roller on a driver turned by so many degrees."""
    loop, rollers = closed_chain(layout.driver, layout.driven, layout.links, driver_angle)
    angles = driver_angle, driven_angle(layout.driven, loop, rollers)
    return ChainRun(layout.driver, layout.driven, loop, rollers, angles)


def sprocket_part(
    sprocket: Sprocket, keys: Keys, member: str, *, hub_below: bool = False
) -> tuple[SprocketPart, SizedBody[Keys]]:
    """The part and its sized body. Raises DesignError where the body has no room inside the chain."""
    shroud, grooved = sprocket.shroud_diameter, sprocket.chain.strands > 1
    # A hub stands beside the plates, and between several rows the plates run in grooves.
    space = BodySpace(
        shroud if grooved else sprocket.root_diameter,
        0.0,
        sprocket.face_width,
        rim=sprocket.chain.pitch / 4,
        hub_below=hub_below,
        hub_limit=shroud,
        limit="the chain, whose way begins at",
    )
    try:
        body = size_body(keys, space, member)
    except DesignError as error:
        raise DesignError(error.key, error.cause, error.remedy.replace("gear", "sprocket")) from None
    hub = (body.resolved.hub.length or 0.0) if body.resolved.hub else 0.0
    span = (-hub, sprocket.face_width) if hub_below else (0.0, sprocket.face_width + hub)
    return SprocketPart(sprocket, body.features, material(keys.material), span), body


def run_findings(keys: ChainKeys, layout: Layout, run: ChainRun, service: Service | None) -> Findings:
    """The run's dimensions, the checks that chose it, and its rating."""
    chain, loop, working = run.chain, run.loop, Working()
    values: dict[str, Value] = {
        "chain": chain.name,
        "strands": chain.strands,
        "pitch": mm(chain.pitch),
        "links": run.links,
        "length": mm(working.of(chain_length)(run.links, chain.pitch)),
        "ratio": pure(run.ratio),
        "center_distance": mm(loop.center_distance),
        "mounting_distance": mm(run.mounting_distance),
        "sag": mm(SAG * loop.span),
        "wrap_angle": degrees(min(loop.wraps)),
        "speed_variation": pure(speed_variation(min(run.driver.teeth, run.driven.teeth))),
        "efficiency": pure(keys.efficiency),
    }
    findings = Findings(values, layout.findings.checks, _advice(run), steps=working.steps)
    findings += sprocket_findings(run.driver).under("driver")
    findings += sprocket_findings(run.driven).under("driven")
    if service:  # The layout has the rating's checks already.
        findings += replace(rate_chain(run.driver, run.driven, loop, run.links, service), checks=())
    return findings


def soft_teeth(name: str, made_of: Material) -> tuple[str, ...]:
    """A warning, if the sprocket or stage of that name is not of the steel that the ratings assume."""
    warning = f"The rating is the chain's, on steel teeth. Those of {name}, of {made_of.name}, are not rated."
    return () if made_of.family == "steel" else (warning,)


def speed_variation(teeth: int) -> float:
    """The swing of a chain's speed as a fraction of its mean, which comes of running on a polygon.

        Δv/v = π/z*(1/sin(π/z) - 1/tan(π/z))

    Units: none.
    Range: a sprocket that turns evenly.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(speed_variation(17), 3)
    0.017
    """
    half = math.pi / teeth
    return half * (1 / math.sin(half) - 1 / math.tan(half))


def sprocket_findings(sprocket: Sprocket) -> Findings:
    """The sizes of the teeth, and the check that a roller swings clear of them."""
    working = Working()
    sizes = ("tip_diameter", "root_diameter", "shroud_diameter", "over_rollers", "tooth_width", "face_width")
    values: dict[str, Value] = {
        "teeth": sprocket.teeth,
        "pitch_diameter": mm(working.of(pitch_diameter)(sprocket.chain.pitch, sprocket.teeth)),
        **{name: mm(getattr(sprocket, name)) for name in sizes},
    }
    method = "least gap in mm to the flanks, of a roller swung in and out about its seated neighbour"
    gap = mm(sprocket.roller_clearance)
    check = Check("roller_clearance", gap, 0.0, "min", method, "Use other teeth", code="chain.clearance")
    return Findings(values, (check,), steps=working.steps)


def _advice(run: ChainRun) -> tuple[str, ...]:
    small, large = sorted((run.driver.teeth, run.driven.teeth))
    name, swing = run.chain.name, 100 * speed_variation(small)
    cases = {
        f"On {small} teeth the speed of {name} swings by {swing:.1f} %; {_SMOOTH_TEETH} or more run "
        "smoother.": small < _SMOOTH_TEETH,
        f"A worn chain climbs a sprocket of over {_MOST_TEETH} teeth.": large > _MOST_TEETH,
        f"A ratio over {_MOST_RATIO} is better made in two stages.": large > _MOST_RATIO * small,
        f"The shafts are over {_MOST_PITCHES} pitches of {name} apart: support the slack span on a guide.": (
            run.loop.center_distance > _MOST_PITCHES * run.chain.pitch
        ),
    }
    return tuple(warning for warning, applies in cases.items() if applies)
