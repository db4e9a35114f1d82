#!/usr/bin/env python3
"""Draws three scenes with renderer=traced and with Mitsuba 3, and prints their likeness and their times.

Usage: scripts/against_mitsuba.py PROGRAM [FOLDER]. It needs `pip install mitsuba numpy pillow`.
The pictures stay in FOLDER, if one is given.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mitsuba as mi
import numpy as np
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[np.float64]
Surface = Callable[[Array, Array], Array]

WIDTH, HEIGHT, SAMPLES, RUNS = 480, 360, 256, 3
EYE, TARGET, FOV = [2.0, 3.0, 5.0], [0.0, 0.5, 0.0], 36.0
LAMP, INTENSITY = [-2.0, 5.0, 3.0], 0.9
LEAST_DB = 40.0


def decoded(codes: Array) -> Array:
    return np.where(codes <= 0.04045, codes / 12.92, ((codes + 0.055) / 1.055) ** 2.4)


def encoded(linear: Array) -> Array:
    linear = np.clip(linear, 0.0, 1.0)
    return np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def save(path: Path, codes: Array) -> Array:
    """Returns the linear colours of the file as it was written."""
    rounded = np.round(codes * 255).astype(np.uint8)
    Image.fromarray(rounded).save(path)
    return decoded(rounded / 255)


def waves(width: int, height: int, count: int) -> Array:
    u, v = np.meshgrid((np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height)
    turns = 2 * np.pi * count
    channels = [np.sin(turns * u) * np.sin(turns * v / 2), np.cos(turns * v / 2), np.cos(2 * np.pi * u)]
    return 0.55 + 0.4 * np.stack(channels, axis=-1) * np.sin(np.pi * v)[..., None] ** 0.5


def ring(centre: list[float], large: float, small: float) -> Surface:
    def point(u: Array, v: Array) -> Array:
        reach = large + small * np.cos(2 * np.pi * v)
        parts = [reach * np.sin(2 * np.pi * u), small * np.sin(2 * np.pi * v), reach * np.cos(2 * np.pi * u)]
        return np.stack(parts, axis=-1) + centre

    return point


def floor(u: Array, v: Array) -> Array:
    return np.stack([8 * u - 4, 0 * u, 4 - 8 * v], axis=-1)


def write_mesh(path: Path, surfaces: list[tuple[Surface, int]], materials: str) -> None:
    lines, first = ["mtllib scene.mtl"], 1
    for (surface, side), material in zip(surfaces, materials):
        lines.append(f"usemtl {material}")
        u, v = (own.ravel() for own in np.meshgrid(*[np.linspace(0, 1, side + 1)] * 2))
        points = surface(u, v)
        normals = np.cross(surface(u + 1e-6, v) - points, surface(u, v + 1e-6) - points)
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        for word, rows in [("v", points), ("vn", normals), ("vt", np.stack([u, v], axis=-1))]:
            lines += [word + "".join(f" {number:.6f}" for number in row) for row in rows]
        for corner in (first + y * (side + 1) + x for y in range(side) for x in range(side)):
            for steps in [(0, 1, side + 2), (0, side + 2, side + 1)]:
                lines.append("f" + "".join(" {0}/{0}/{0}".format(corner + step) for step in steps))
        first += len(points)
    path.write_text("\n".join(lines) + "\n")


def ours(program: str, mesh: Path, settings: list[str]) -> tuple[Array, float]:
    common = ["renderer=traced", f"samples={SAMPLES}", "tone-map=none", "relief=none", f"fov={FOV}", f"mesh={mesh}"]
    places = [f"{name}={','.join(map(str, own))}" for name, own in [("eye", EYE), ("target", TARGET)]]
    picture = mesh.with_suffix(".ours.png")
    command = [program, "render", "--json", "--no-labels", "--size", f"{WIDTH}x{HEIGHT}", "-o", str(picture)]
    command += [word for setting in common + places + settings for word in ("--set", setting)]
    report = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return np.asarray(Image.open(picture).convert("RGB")) / 255, report["panes"][0]["ms"] / 1000


def theirs(mesh: Path, bsdf: dict[str, Any], rest: dict[str, Any]) -> tuple[Array, float]:
    sensor = {
        "type": "perspective",
        "fov": FOV,
        "fov_axis": "y",
        "to_world": mi.ScalarTransform4f().look_at(EYE, TARGET, [0, 1, 0]),
        "film": {"type": "hdrfilm", "width": WIDTH, "height": HEIGHT, "rfilter": {"type": "box"}},
        "sampler": {"type": "ldsampler", "sample_count": SAMPLES},
    }
    shape = {"type": "obj", "filename": str(mesh), "bsdf": bsdf}
    scene = mi.load_dict({"type": "scene", "sensor": sensor, "shape": shape, **rest})
    start = time.perf_counter()
    linear = np.array(mi.render(scene))
    seconds = time.perf_counter() - start
    return encoded(save(mesh.with_suffix(".mitsuba.png"), encoded(linear))), seconds


def compare(program: str, folder: Path) -> bool:
    paint, sky = save(folder / "paint.png", waves(256, 256, 8)), save(folder / "sky.png", waves(2048, 1024, 6))
    save(folder / "black.png", np.zeros((1, 1, 3)))
    (folder / "scene.mtl").write_text("".join(f"newmtl {own}\nKd 1 1 1\nmap_Kd paint.png\n" for own in "ab"))
    rings = [(ring([-0.5, 0.35, 0.2], 0.9, 0.35), 96), (ring([0.7, 1.2, 0.0], 0.7, 0.25), 96)]
    write_mesh(folder / "diffuse.obj", [*rings, (floor, 1)], "aaa")
    write_mesh(folder / "mirror.obj", rings, "aa")
    write_mesh(folder / "two-mirrors.obj", rings, "ab")

    def bitmap(linear: Array) -> Any:
        return mi.Bitmap(np.ascontiguousarray(linear, dtype=np.float32))

    # At its target our lamp shows a matt surface's own colour, which takes an irradiance of pi.
    lamp = {"type": "point", "position": LAMP, "intensity": np.pi * INTENSITY * float(np.dot(LAMP, LAMP))}
    lit = ["shading=phong", "shadow=map", "ambient=0", f"specular-map={folder / 'black.png'}"]
    lit += ["light-position=" + ",".join(map(str, LAMP)), "light-target=0,0,0", f"light-intensity={INTENSITY}"]
    scenes: list[tuple[str, list[str], dict[str, Any], dict[str, Any]]] = [
        (
            "diffuse",
            [*lit, "backdrop=environment", f"environment={folder / 'black-sky.png'}"],
            {"type": "diffuse", "reflectance": {"type": "bitmap", "bitmap": bitmap(paint), "raw": True}},
            {"lamp": lamp, "integrator": {"type": "direct", "emitter_samples": 1, "bsdf_samples": 0}},
        ),
        (
            "mirror",
            ["reflection=cube", f"environment={folder / 'sky.png'}"],
            {"type": "conductor", "material": "none"},
            {
                # The middle of Mitsuba's panorama lies along +z, and that of ours along -z.
                "sky": {"type": "envmap", "bitmap": bitmap(np.roll(sky, sky.shape[1] // 2, axis=1))},
                "integrator": {"type": "path", "max_depth": 7, "rr_depth": 99},
            },
        ),
    ]
    scenes.append(("two-mirrors", *scenes[1][1:]))
    save(folder / "black-sky.png", np.zeros((2, 4, 3)))
    is_alike = True
    for name, settings, bsdf, rest in scenes:
        mesh = folder / f"{name}.obj"
        runs = [(ours(program, mesh, settings), theirs(mesh, bsdf, rest)) for _ in range(RUNS)]
        decibels = -10 * np.log10(np.mean((runs[0][0][0] - runs[0][1][0]) ** 2))
        own, other = (min(run[side][1] for run in runs) for side in (0, 1))
        print(f"{name}: {decibels:.1f} dB; {own:.2f} s against Mitsuba's {other:.2f} s, a ratio of {own / other:.2f}")
        is_alike &= bool(decibels >= LEAST_DB)
    return is_alike


if __name__ == "__main__":
    mi.set_variant("scalar_rgb")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not compare(sys.argv[1], Path(sys.argv[2] if len(sys.argv) > 2 else scratch).resolve()))
