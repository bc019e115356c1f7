"""Writes recorded input, as docs/recorded-input.md describes it, from generated strokes."""

import json
import math
from collections.abc import Callable
from itertools import pairwise

Point = tuple[float, float]


class Log:
    """Places are in pixels."""

    def __init__(
        self, centre: Point, metres_per_pixel: float, size: Point, scale: float = 1
    ) -> None:
        self.t = 0.0
        self.lines: list[str] = []
        view = {"centre": centre, "metres_per_pixel": metres_per_pixel, "size": size}
        self.add(view={**view, "scale": scale}, version=2)

    def add(self, **fields: object) -> None:
        self.lines.append(json.dumps({"t": round(self.t), **fields}) + "\n")

    def wait(self, seconds: float) -> None:
        self.t += 1000 * seconds
        self.add(command="tick")

    def press(self, panel: str, name: str) -> None:
        """Taps a control by its name, wherever it is."""
        on = {"panel": panel, "name": name, "rect": [0, 0, 10, 10]}
        self.add(device="finger", phase="down", x=5, y=5, on=on)
        self.add(device="finger", phase="up", x=5, y=5)
        self.wait(0.6)

    def tap(self, *places: Point) -> None:
        for x, y in places:
            self.add(device="pen", phase="down", x=x, y=y)
            self.add(device="pen", phase="up", x=x, y=y)
            self.wait(0.3)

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
