"""A machine and its motion as binary glTF, in that format's metres with Y up."""

import json
import math
import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import trimesh
from scipy.spatial.transform import Rotation, Slerp
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix, turned
from gearwright.exporters.colors import part_color
from gearwright.exporters.playback import Track, input_speed, stroke, tracks_of
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.regions import Floats

_ROOT = "assembly"
_GAMMA = 2.2  # glTF's colours are linear
_LONGEST_LOOP = 120  # revolutions of the input
_LONGEST_CHAIN_LOOP = 16  # Each link takes a key for each tooth that passes.
_KEYS_A_TURN = 4  # A player takes the shorter way between keys, so they must be under half a turn apart.
_FLOAT = 5126


def write_glb(machine: Machine, meshes: Mapping[str, trimesh.Trimesh], path: Path) -> None:
    """Each part's mesh once, a named node for each instance, and one animation if anything moves.

    Below the root all is in mm, Z up. An instance that rides on another is that one's child.
    """
    matrices = {instance.name: instance.matrix for instance in machine.instances}
    places = {
        one.name: inverse(matrices[one.rides_on]) @ one.matrix if one.rides_on else one.matrix
        for one in machine.instances
    }
    scene = trimesh.Scene()
    scene.graph.update(_ROOT, matrix=turned(-90, "x") @ np.diag([1e-3, 1e-3, 1e-3, 1.0]))
    for name, part in machine.parts.items():
        scene.geometry[name] = _coloured(part, meshes[name])
    for one in machine.instances:
        scene.graph.update(one.name, one.rides_on or _ROOT, matrix=places[one.name], geometry=one.part.name)
    # With no normals a viewer shades each facet flat, which keeps edges sharp.
    file = _File(trimesh.exchange.gltf.export_glb(scene, include_normals=False))
    if any(one.turns or one.travel for one in machine.instances):
        _animate(file, machine, places, meshes)
    path.write_bytes(file.packed())


class _File:
    """A GLB file taken apart, since trimesh writes no animation."""

    def __init__(self, data: bytes) -> None:
        (length,) = struct.unpack_from("<I", data, 12)
        self.tree: dict[str, Any] = json.loads(data[20 : 20 + length])
        self._binary = bytearray(data[28 + length :])

    def accessor(self, rows: Floats) -> int:
        """Stores rows of 1, 3 or 4 numbers, and gives their index."""
        single = rows.astype("<f4")
        views, accessors = self.tree["bufferViews"], self.tree["accessors"]
        views.append({"buffer": 0, "byteOffset": len(self._binary), "byteLength": single.nbytes})
        self._binary += single.tobytes()
        self.tree["buffers"][0]["byteLength"] = len(self._binary)
        accessors.append(
            {
                "bufferView": len(views) - 1,
                "componentType": _FLOAT,
                "count": len(single),
                "type": {1: "SCALAR", 3: "VEC3", 4: "VEC4"}[single.shape[1]],
                "min": single.min(axis=0).tolist(),
                "max": single.max(axis=0).tolist(),
            }
        )
        return len(accessors) - 1

    def move(self, name: str, times: int, positions: Floats, quaternions: Floats) -> None:
        """Adds a node's keys to the animation. `times` is an accessor."""
        index, node = next(each for each in enumerate(self.tree["nodes"]) if each[1]["name"] == name)
        node.pop("matrix", None)  # glTF animates only a node that is placed by its parts.
        # Of a turn's two quaternions each key takes that nearer the last, as not every player does.
        flips = np.where((quaternions[1:] * quaternions[:-1]).sum(axis=1) < 0, -1, 1)
        quaternions = quaternions * np.cumprod([1, *flips])[:, None]
        channels, samplers = (self.tree["animations"][0][key] for key in ("channels", "samplers"))
        for path, rows in (("translation", positions), ("rotation", quaternions)):
            node[path] = rows[0].tolist()
            if np.ptp(rows, axis=0).any():
                channels.append({"sampler": len(samplers), "target": {"node": index, "path": path}})
                samplers.append({"input": times, "output": self.accessor(rows), "interpolation": "LINEAR"})

    def packed(self) -> bytes:
        text = json.dumps(self.tree, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self._binary), b"BIN") + self._binary
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def _animate(
    file: _File, machine: Machine, places: Mapping[str, Matrix], meshes: Mapping[str, trimesh.Trimesh]
) -> None:
    moving, tracks = [one for one in machine.instances if one.turns or one.travel], tracks_of(machine)
    turns, reach = [one.turns for one in moving], stroke(moving, meshes)
    loop = _loop(turns, _LONGEST_CHAIN_LOOP if tracks else _LONGEST_LOOP)
    # The input's revolutions at the ends of equal spells of steady motion.
    stops = np.array([0, reach, 0, -reach, 0] if reach else [0, loop])
    speed = input_speed(turns)

    def moments(keys_a_revolution: float) -> tuple[int, Floats]:
        """The accessor of evenly spaced times, and the input's revolutions at them."""
        keys = math.ceil(abs(keys_a_revolution) * stops[1] - 1e-6) or 1
        spells = np.linspace(0, len(stops) - 1, keys * (len(stops) - 1) + 1)
        return file.accessor(spells[:, None] * stops[1] / speed), np.interp(spells, range(len(stops)), stops)

    file.tree["animations"] = [
        {"name": "motion", "channels": [], "samplers": [], "extras": {"input_revolutions_per_second": speed}}
    ]
    for one in moving:
        times, revolutions = moments(_KEYS_A_TURN * one.turns)
        file.move(one.name, times, *_turning(one, places[one.name], revolutions))
    for track in tracks:
        times, revolutions = moments(track.rate)
        for name, place in track.links.items():
            file.move(name, times, *_following(track, place, places[name], revolutions))


def _loop(turns: Sequence[float], longest: int) -> float:
    """The input's revolutions after which every wheel is as it was; failing that, one turn of the slowest."""
    for revolutions in range(1, longest + 1):
        if all(abs(math.remainder(each * revolutions, 1)) < 1e-6 for each in turns):
            return revolutions
    return min(1 / min(abs(each) for each in turns if each), longest)


def _turning(instance: Instance, place: Matrix, revolutions: Floats) -> tuple[Floats, Floats]:
    """The positions and quaternions of a piece that turns or slides."""
    spins = Rotation.from_rotvec(np.outer(math.tau * instance.turns * revolutions, (0, 0, 1)))
    positions = place[:3, 3] + np.outer(instance.travel * revolutions, place[:3, 0])
    return positions, (Rotation.from_matrix(place[:3, :3]) * spins).as_quat()


def _following(track: Track, index: int, place: Matrix, revolutions: Floats) -> tuple[Floats, Floats]:
    """The positions and quaternions of a link that goes round."""
    count = len(track.places)
    ring = track.places[np.arange(count + 1) % count] @ inverse(track.places[index]) @ place
    along, steps = (index + track.rate * revolutions) % count, np.arange(count + 1)
    positions = np.column_stack([np.interp(along, steps, column) for column in ring[:, :3, 3].T])
    return positions, Slerp(steps, Rotation.from_matrix(ring[:, :3, :3]))(along).as_quat()


def _coloured(part: Part, mesh: trimesh.Trimesh) -> trimesh.Trimesh:
    color = [*(channel**_GAMMA for channel in part_color(part)), 1.0]
    material = PBRMaterial(part.material.name, baseColorFactor=color, metallicFactor=0.3, roughnessFactor=0.5)
    return trimesh.Trimesh(mesh.vertices, mesh.faces, visual=TextureVisuals(material=material), process=False)
