#!/usr/bin/env python3
"""Makes the README's animation and the pictures in 3D, by replaying generated input on the demo.

    scripts/make_pictures.py [CROWDSKETCH]

Without a program to run, it builds one.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Point = tuple[float, float]


class Log:
    """Recorded input, as docs/recorded-input.md describes it."""

    def __init__(self, centre: Point, metres_per_pixel: float, size: Point, scale: float) -> None:
        self.t = 0.0
        self.lines: list[str] = []
        view = {"centre": centre, "metres_per_pixel": metres_per_pixel, "size": size}
        self.add(view={**view, "scale": scale})

    def add(self, **fields: object) -> None:
        self.lines.append(json.dumps({"t": round(self.t), **fields}) + "\n")

    def wait(self, seconds: float) -> None:
        self.t += 1000 * seconds
        self.add(command="tick")

    def stroke(self, seconds: float, curve: Callable[[float], Point]) -> None:
        """Moves the pen along a curve from 0 to 1, and lifts it for a moment."""
        steps = round(60 * seconds)
        for step in range(steps + 1):
            phase = {0: "down", steps: "up"}.get(step, "move")
            x, y = curve(step / steps)
            pressure = 0.45 + 0.4 * math.sin(math.pi * step / steps)
            self.add(device="pen", phase=phase, x=x, y=y, pressure=pressure)
            self.t += 1000 / 60
        self.wait(0.12)

    def loop(self, seconds: float, centre: Point, width: float, height: float) -> None:
        def curve(share: float) -> Point:
            angle = 1.03 * math.tau * share - 2
            wobble = 0.5 + 0.015 * math.sin(3 * angle) + 0.02 * share
            x, y = width * math.cos(angle), height * math.sin(angle)
            return centre[0] + wobble * x, centre[1] + wobble * y

        self.stroke(seconds, curve)

    def line(self, seconds: float, *corners: Point) -> None:
        def curve(share: float) -> Point:
            along = share * (len(corners) - 1)
            piece = min(int(along), len(corners) - 2)
            return between(corners[piece], corners[piece + 1], along - piece)

        self.stroke(seconds, curve)

    def bend(self, seconds: float, *handles: Point) -> None:
        """A Bézier curve."""

        def curve(share: float) -> Point:
            points = list(handles)
            while len(points) > 1:
                points = [between(a, b, share) for a, b in pairwise(points)]
            return points[0]

        self.stroke(seconds, curve)

    def clock(self, x: float, y: float) -> None:
        self.loop(0.6, (x, y), 110, 106)
        self.line(0.35, (x + 2, y - 40), (x, y), (x + 28, y + 10))

    def arrow(self, tail: Point, tip: Point) -> None:
        back = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
        left, right = (
            (tip[0] + 38 * math.cos(back + turn), tip[1] + 38 * math.sin(back + turn))
            for turn in (0.6, -0.6)
        )
        self.line(0.3, tail, tip)
        self.line(0.3, left, tip, right)


def between(a: Point, b: Point, share: float) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def quiet_morning() -> str:
    """The demo with two parties and few others: whatever moves makes the animation larger."""
    scene = json.loads((ROOT / "assets/demo.json").read_text())
    for element in scene["elements"]:
        if element["kind"] == "entrance":
            element["rate"] /= 40
        elif element["kind"] == "crowd":
            element["count"] //= 2 if "delay" in element else 24
    for x, y in [(71, 54), (104, 67)]:
        outline = [(x - 4, y - 3), (x + 4, y - 3), (x + 4, y + 3), (x - 4, y + 3)]
        scene["elements"].append({"kind": "crowd", "outline": outline, "count": 45, "delay": 600})
    return json.dumps(scene)


def directing() -> Log:
    log = Log((92, 62), 0.075, (1200, 720), 0.75)
    log.add(seek=10)
    log.add(command="play")
    for _ in range(2):
        log.add(command="button", button="right-bumper")
    log.wait(0.3)
    log.loop(0.8, (320, 467), 160, 135)
    log.wait(0.8)
    log.bend(0.9, (335, 450), (400, 440), (400, 200), (520, 255))
    log.wait(0.8)
    log.clock(575, 255)
    log.wait(1.3)
    log.loop(0.8, (760, 293), 160, 135)
    log.wait(0.8)
    log.arrow((850, 470), (895, 330))
    log.wait(1.7)
    log.add(command="view-3d")
    log.add(command="wheel", x=640, y=330, notches=1)
    log.wait(2)
    return log


def raised() -> Log:
    log = Log((90, 58), 0.075, (1440, 900), 1)
    log.add(seek=30)
    log.add(command="view-3d")
    log.add(command="orbit", dx=-50, dy=-25)
    log.add(command="play")
    log.loop(0.8, (540, 430), 170, 110)
    log.wait(1)
    log.bend(0.9, (545, 440), (600, 540), (760, 540), (850, 570))
    log.wait(1)
    log.clock(910, 585)
    log.wait(12)
    return log


def walking() -> Log:
    log = Log((84, 48), 0.075, (1440, 900), 1)
    log.add(seek=30)
    log.add(command="walk")
    log.wait(11)
    return log


def replay(program: str, scene: str, log: Log, flag: str, picture: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "scene.json"), Path(folder, "input.jsonl")
        files[0].write_text(scene)
        files[1].write_text("".join(log.lines))
        output = ROOT / "docs/images" / picture
        subprocess.run([program, "replay", *files, flag, output], check=True)


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "scripts/run")
    demo = (ROOT / "assets/demo.json").read_text()
    replay(program, demo, raised(), "--screenshot", "3d.png")
    replay(program, demo, walking(), "--screenshot", "walking.png")
    replay(program, quiet_morning(), directing(), "--animation", "animation.png")


if __name__ == "__main__":
    main()
