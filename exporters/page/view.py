"""The 3D view's markup: its controls, and the scene packed for the page's scripts."""

import base64
import colorsys
import json
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import trimesh

from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix
from gearwright.checks.bodies import box_round, closed_body, mesh_of, overlap, placed
from gearwright.exporters.colors import STEEL, Color
from gearwright.exporters.page.library import three_js
from gearwright.exporters.page.markup import Markup, joined, tag
from gearwright.exporters.page.scene import Piece, Scene
from gearwright.exporters.playback import input_speed

_MOST_TRIANGLES = 700_000  # of all parts; about 4 MB of the page
_MOST_OVERLAPS = 24
_GRID = 2**18 - 1  # steps across a part, to which its vertices are rounded
_HINT = (
    "Drag to orbit, with Shift to pan. Pinch, or scroll with Ctrl, to zoom. Double-click a part to hide it."
)
_REDS = 25 / 360  # of the hue, on either side of pure red
_IN_PLACE_OF_RED = 205 / 360


def view(scene: Scene) -> Markup:
    """The canvas, the controls and the model's data; nothing if there is nothing to show."""
    if not scene.pieces:
        return Markup()
    if three_js() is None:
        return tag("p", "There is no 3D view, as the installed trimesh does not hold three.js.")
    used = {piece.part: scene.meshes[piece.part] for piece in scene.pieces}
    total = sum(len(mesh.faces) for mesh in used.values())
    shapes = [_coarsened(mesh, _MOST_TRIANGLES / max(total, 1)) for mesh in used.values()]
    places = {piece.name: index for index, piece in enumerate(scene.pieces)}
    overlaps = list(_overlaps(scene))
    data = {
        "pieces": [_piece(piece, list(used).index(piece.part), places, scene) for piece in scene.pieces],
        "overlaps": [
            {"piece": places[name], "shape": len(shapes) + n} for n, (name, _) in enumerate(overlaps)
        ],
        "tracks": [
            {"rate": track.rate, "links": [(places[name], place) for name, place in track.links.items()]}
            for track in scene.tracks
        ],
        "speed": input_speed(piece.turns for piece in scene.pieces),
        "stroke": scene.stroke,
        **_packed([*shapes, *(mesh for _, mesh in overlaps)]),
    }
    # No name can end the element, or open a comment in it, once its < is escaped.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    stage = tag(
        "div.stage",
        tag("canvas", tabindex=0, role="img", aria_label="The model in 3D. Arrow keys orbit; + and − zoom."),
        tag("div.status", tag("span", "The 3D view needs JavaScript.", id="status"), tag("span.links")),
        tag(
            "div.zoom",
            tag("button", "−", id="smaller", aria_label="Zoom out"),
            tag("button", "+", id="larger", aria_label="Zoom in"),
            tag("button", "Reset", id="reset"),
        ),
        tag("details.parts", tag("summary", "Parts"), tag("div", *_part_switches(scene))),
    )
    source = tag("script", Markup(text), type="application/json", id="scene")
    hint = tag("small.hint", _HINT, " What interferes is red, and all else grey." * bool(scene.interferences))
    return joined([tag("div.view", stage, _controls(scene), source, id="view"), hint])


def _piece(piece: Piece, shape: int, places: dict[str, int], scene: Scene) -> dict[str, Any]:
    return {
        "name": piece.name,
        "part": piece.part,
        "shape": shape,
        "matrix": np.asarray(piece.matrix, dtype=float).ravel().round(9).tolist(),
        "color": _never_red(scene.colors.get(piece.part, STEEL)),
        "turns": float(piece.turns),
        "travel": float(piece.travel),
        "ridesOn": None if piece.rides_on is None else places[piece.rides_on],
        "casing": piece.casing,
        "interferes": any(piece.name in found[:2] for found in scene.interferences),
    }


def _never_red(color: Color) -> Color:
    """Red is kept for interference."""
    hue, saturation, value = colorsys.rgb_to_hsv(*color)
    is_red = min(hue, 1 - hue) < _REDS and saturation > 0.25
    return colorsys.hsv_to_rgb(_IN_PLACE_OF_RED, 0.8 * saturation, 0.8 * value) if is_red else color


def _controls(scene: Scene) -> Markup:
    def slider(name: str, low: int, high: int, value: int, **more: str) -> Markup:
        return tag("input", type="range", id=name, min=low, max=high, value=value, **more)

    def choice(name: str, *options: str) -> Markup:
        return tag("select", *(tag("option", option) for option in options), id=name)

    motion = [
        tag("button", "Turn", id="turn", aria_pressed="false"),
        tag("label", "Speed", slider("speed", -30, 40, 0)),
    ]
    casing = tag("label", tag("input", type="checkbox", id="ghost", checked=""), "See through")
    return tag(
        "div.controls",
        *(motion if any(piece.turns or piece.travel for piece in scene.pieces) else ()),
        tag("label", "Explode", slider("explode", 0, 100, 0)) if len(scene.pieces) > 1 else "",
        tag("label", "Section", choice("section", "none", "X", "Y", "Z")),
        slider("depth", -100, 100, 0, aria_label="Place of the section"),
        casing if any(piece.casing for piece in scene.pieces) else "",
        tag("label", "View", choice("look", "corner", "front", "side", "top")),
    )


def _part_switches(scene: Scene) -> Iterator[Markup]:
    parts = [piece.part for piece in scene.pieces]
    for index, name in enumerate(dict.fromkeys(parts)):
        count = f"× {parts.count(name)}" if parts.count(name) > 1 else ""
        yield tag(
            "label", tag("input", type="checkbox", checked="", data_shape=index), name, tag("small", count)
        )


def _overlaps(scene: Scene) -> Iterator[tuple[str, trimesh.Trimesh]]:
    """The metal that interfering pieces share at rest, each in the frame of the piece named."""
    pieces = {piece.name: piece for piece in scene.pieces}
    largest = sorted(scene.interferences, key=lambda found: -found[2])[:_MOST_OVERLAPS]
    involved = {pieces[name].part for found in largest for name in found[:2]}
    bodies = {part: closed_body(scene.meshes[part]) for part in involved}
    for first, second, _ in largest:
        own, other = bodies[pieces[first].part], bodies[pieces[second].part]
        placement: Matrix = inverse(pieces[first].matrix) @ pieces[second].matrix
        if own and other and overlap(own, other, placement):
            yield first, mesh_of(own.whole ^ placed(other.whole, placement))


def _coarsened(mesh: trimesh.Trimesh, share: float) -> trimesh.Trimesh:
    """The mesh with about that share of its triangles, if it is closed and has many."""
    if share >= 1 or len(mesh.faces) < 5000 or not (body := closed_body(mesh)):
        return mesh
    solid, tolerance = body.whole, mesh.scale / 5000
    while solid.num_tri() > share * len(mesh.faces) and tolerance < mesh.scale / 200:
        solid, tolerance = solid.simplify(tolerance), 2 * tolerance
    return mesh_of(solid)


def _packed(meshes: list[trimesh.Trimesh]) -> dict[str, Any]:
    """Each mesh's x, y, z and corners as one run of integers, which `shapes.js` reads back.

    The run is stored as differences, folded to be positive and laid out a byte at a time, then deflated.
    """
    shapes, runs = [], []
    for mesh in meshes:
        vertices, faces = np.asarray(mesh.vertices), np.asarray(mesh.faces)
        low, high = box_round(vertices) if len(faces) else np.zeros((2, 3))
        step = float((high - low).max()) / _GRID or 1.0
        shapes.append({"vertices": len(vertices), "faces": len(faces), "low": low.tolist(), "step": step})
        runs += [
            np.rint((vertices.T - low[:, None]) / step).astype(np.int32).ravel(),
            faces.astype(np.int32).ravel(),
        ]
    steps = np.diff(np.concatenate(runs), prepend=np.int32(0))
    planes = ((steps << 1) ^ (steps >> 31)).astype("<u4").view(np.uint8).reshape(-1, 4).T
    return {"shapes": shapes, "packed": base64.b64encode(zlib.compress(planes.tobytes())).decode()}
