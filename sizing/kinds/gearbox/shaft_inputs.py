"""The keys of one shaft of a gearbox."""

from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.units import Gap, Length, SignedForce, SignedTorque


class ShaftKeys(Section):
    """One shaft. Only the input and the outputs have an end that stands out of the housing."""

    material: MaterialChoice | None = None
    """The gearbox's `shaft_material` when left out. A shaft with a gear cut on it is of the gear's."""
    bearing: str | None = None
    """Both of its bearings, such as "6205" or "30206". Its other diameters step up from their bore."""
    second_bearing: str | None = None
    """With `bearing`: another for the end `b`, which on a parallel shaft is that towards +Y."""
    end: Literal["key", "spline", "hex", "hollow", "flange"] = "key"
    """What stands out of the housing. A hollow end is a keyed bore right through, for your own shaft; on a
    bevel's overhung shaft it is blind. In a round casing, a flange is the face of a wide hollow shaft, with
    tapped holes."""
    end_diameter: Annotated[Length, Field(ge=6, le=250)] | None = None
    """Of that end: over a spline's teeth, across a hexagon's flats, of a hollow end's bore, or under a
    flange's hub. When left out, the most that the bearing passes; or the least bore that serves."""
    end_length: Annotated[Length, Field(ge=12, le=400)] | None = None
    """Of that end, which starts 3 mm beyond the covers' screws; about 1.7 diameters when left out."""
    key_standard: Literal["DIN 6885", "ASME B17.1"] | None = None
    """Of the key in that end; DIN 6885 when left out. An inch hub needs ASME B17.1."""
    bore: Annotated[Gap, Field(le=200)] | Literal["auto"] | None = None
    """A hole along it, to make it lighter; "auto" is the widest that passes. With one end outside, the hole
    is blind from the other. When left out, "auto" for a thick shaft with no `bearing` in a contoured or open
    housing, and else 0."""
    hubs: Literal["key", "spline"] | None = None
    """The joint of its gears. A splined hub is shorter. When left out, a spline if its end has one; or,
    with no `bearing` in a contoured or open housing, from 340 N·m, or 110 N·m if the gears are hardened."""
    both_ends: bool = False
    """Whether it stands out on both sides. Each end is rated for the whole torque."""
    direction: Literal["+x", "-x", "+z", "-z"] | None = None
    """The way that a shaft at right angles stands out. Z is up, and the parallel shafts run along Y, with the
    input's end towards −Y and the output on the side of +X."""
    radial_force: Annotated[SignedForce, Field(ge=0)] = 0
    """Of a belt or a chain, at the middle of the end; rated both with and against the gears' forces."""
    tilting_moment: Annotated[SignedTorque, Field(ge=0)] = 0
    """On the end, such as an arm's or a wheel's on a flange. It adds to the moment of `radial_force`."""
    thrust: SignedForce = 0
    """Along the end: positive pulls it out of the housing."""
