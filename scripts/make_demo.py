#!/usr/bin/env python3
"""Prints assets/demo.json: an invented market square by a river.

The town is laid out on a square grid, in metres, and then bent a little, as old towns are.
"""

import json
import math
import random
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]
Box = tuple[float, float, float, float]
Element = dict[str, object]

WIDTH, HEIGHT = 176, 110
HOUSE_DEPTH = 7.0


class Mouth(NamedTuple):
    """Where a street meets the edge, from left to right as seen by those who arrive."""

    name: str
    left: Point
    right: Point
    rate: float  # People a second, arriving.


MOUTHS = [
    Mouth("High Street", (0, 63), (0, 50), 2.8),
    Mouth("West Quay", (0, 19), (0, 10), 1.2),
    Mouth("Old Bridge", (44, 0), (55, 0), 2.1),
    Mouth("New Bridge", (114, 0), (125, 0), 2.1),
    Mouth("East Quay", (WIDTH, 10), (WIDTH, 19), 1.2),
    Mouth("Station Road", (WIDTH, 57), (WIDTH, 70), 2.8),
    Mouth("Glass Lane", (160, HEIGHT), (152, HEIGHT), 1.0),
    Mouth("Mill Street", (132, HEIGHT), (121, HEIGHT), 1.9),
    Mouth("Castle Street", (55, HEIGHT), (44, HEIGHT), 1.9),
    Mouth("Rope Walk", (24, HEIGHT), (16, HEIGHT), 1.0),
]

BLOCKS: list[Box] = [
    (0, 19, 16, 50),
    (0, 63, 16, HEIGHT),
    (24, 19, 44, 50),
    (24, 63, 44, 95),
    (24, 102, 44, HEIGHT),
    (55, 19, 80, 32),
    (87, 19, 114, 32),
    (55, 84, 68, 95),
    (108, 84, 121, 95),
    (55, 102, 121, HEIGHT),
    (125, 19, 152, 32),
    (132, 31.7, 152, 57),
    (132, 70, 152, 95),
    (132, 102, 152, HEIGHT),
    (160, 19, WIDTH, 57),
    (160, 70, WIDTH, HEIGHT),
]


def bend(point: Point) -> Point:
    """From the grid to the town. Points on the edge stay on it."""
    u, v = point[0] / WIDTH, point[1] / HEIGHT
    x = point[0] + math.sin(math.pi * u) * (9 * (v - 0.5) + 2.5 * math.sin(6 * v + 5 * u))
    y = point[1] + math.sin(math.pi * v) ** 0.5 * 3.5 * math.sin(5.2 * u + 2.6) * (1 - v)
    return round(x, 2), round(y, 2)


def bent(points: list[Point]) -> list[Point]:
    return [bend(point) for point in points]


def corners(box: Box) -> list[Point]:
    x0, y0, x1, y1 = box
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def circle(centre: Point, radius: float, sides: int = 12) -> list[Point]:
    """A circle that stays round wherever the town bends."""
    x, y = bend(centre)
    turns = (math.tau * (side + 0.5) / sides for side in range(sides))
    return [(round(x + radius * math.cos(a), 2), round(y + radius * math.sin(a), 2)) for a in turns]


def obstacle(tag: str, outline: list[Point], height: float = 0, name: str = "") -> Element:
    named = {"name": name} if name else {}
    tall = {"height": round(height, 1)} if height else {}
    return {"kind": "obstacle", **named, "tags": [tag], "outline": outline, **tall}


def plots(low: float, high: float, dice: random.Random) -> list[tuple[float, float]]:
    """Splits a frontage into plots about 8 m wide."""
    count = max(1, round((high - low) / 8))
    cuts = [low + (high - low) * (i + 0.4 * dice.random() - 0.2) / count for i in range(1, count)]
    return list(pairwise([low, *cuts, high]))


def houses(box: Box, dice: random.Random) -> list[Box]:
    """A terrace where the block is shallow, and otherwise a ring of houses round a garden."""
    x0, y0, x1, y1 = box
    if y1 - y0 < 2 * HOUSE_DEPTH:
        return [(a, y0, b, y1) for a, b in plots(x0, x1, dice)]
    south, north = y0 + HOUSE_DEPTH, y1 - HOUSE_DEPTH
    ring = [(a, y0, b, south) for a, b in plots(x0, x1, dice)]
    ring += [(a, north, b, y1) for a, b in plots(x0, x1, dice)]
    if x0 > 0:
        ring += [(x0, a, x0 + 5.5 + 2 * dice.random(), b) for a, b in plots(south, north, dice)]
    if x1 < WIDTH:
        ring += [(x1 - 5.5 - 2 * dice.random(), a, x1, b) for a, b in plots(south, north, dice)]
    return ring


def blocks(dice: random.Random) -> Iterator[Element]:
    for x0, y0, x1, y1 in BLOCKS:
        if y1 - y0 >= 2 * HOUSE_DEPTH:
            garden = (x0 + 3 if x0 > 0 else 0, y0 + 3, x1 - 3 if x1 < WIDTH else WIDTH, y1 - 3)
            yield obstacle("green", bent(corners(garden)))
        for house in houses((x0, y0, x1, y1), dice):
            yield obstacle("building", bent(corners(house)), 9 + 3 * int(4 * dice.random()))


def church() -> Element:
    south: list[Point] = [(74, 86), (78, 86), (78, 84), (90, 84), (90, 81), (96, 81), (96, 84)]
    apse = [(98 + 4.5 * math.sin(a), 88.5 - 4.5 * math.cos(a)) for a in (0, 0.63, 1.26)]
    half = south + apse
    outline = half + [(x, 177 - y) for x, y in reversed(half)]
    return obstacle("building", bent(outline), 19, "church")


def river() -> Iterator[Element]:
    for west, east in [(0, 44), (55, 114), (125, WIDTH)]:
        bank: list[Point] = [(west + (east - west) * i / 10, 10) for i in range(11)]
        yield obstacle("water", bent([*bank, (east, 0), (west, 0)]))


def square() -> Iterator[Element]:
    yield obstacle("water", circle((88, 61), 4.5, 24), name="fountain")
    for radius, height in [(1.5, 0.6), (0.8, 1.3), (0.3, 4)]:
        yield obstacle("furniture", circle((88, 61), radius), height)
    apron: list[Point] = [(108, 37), (105, 38.5), (96, 38.5), (93, 37)]
    yield obstacle("stage", bent([(93, 31.5), (108, 31.5), *apron]), 1.2, "stage")
    for y in (35.5, 41.5):
        for x in (60, 65.5, 71, 76.5):
            yield obstacle("stall", bent(corners((x, y, x + 3.2, y + 2.4))), 2.6)
    for x in (58, 63.5, 69):
        yield obstacle("stall", bent(corners((x, 77.5, x + 3.2, 79.9))), 2.6)
    yield obstacle("green", bent(corners((106, 76.5, 118, 80))))
    for x, y in [(129.5, 36), (126.3, 38.5), (129.5, 41), (126.3, 43.5), (129.5, 46)]:
        yield obstacle("furniture", circle((x, y), 0.7, 8), 0.8)


def trees() -> Iterator[Element]:
    quay = [(x, 10.2) for x in (8, 20, 32, 64, 74, 84, 94, 104, 135, 146, 157, 168)]
    gardens = [(4, 30), (4, 39), (4, 75), (4.5, 87), (4, 98), (172, 31), (172, 44), (172, 90)]
    on_square = [(108.5, 78.2), (115.5, 78.2), (78, 78), (84, 78), (70, 64), (106, 60)]
    for index, centre in enumerate([*quay, *gardens, *on_square]):
        yield obstacle("tree", circle(centre, 1.4 + 0.15 * (index % 3)), 8)


def middle(mouth: Mouth) -> Point:
    return (mouth.left[0] + mouth.right[0]) / 2, (mouth.left[1] + mouth.right[1]) / 2


def destinations(start: Point, nearest: float) -> dict[str, int]:
    """The exits that lie further off than `nearest`, the main streets weighing most."""
    return {m.name: round(m.rate) for m in MOUTHS if math.dist(start, middle(m)) > nearest}


def streets() -> Iterator[Element]:
    """People arrive on the right-hand half of each street, and leave on the other."""
    for mouth in MOUTHS:
        yield {"kind": "exit", "name": mouth.name, "line": bent([mouth.left, middle(mouth)])}
        yield {
            "kind": "entrance",
            "name": f"from {mouth.name}",
            "line": bent([middle(mouth), mouth.right]),
            "rate": mouth.rate,
            "exits": destinations(middle(mouth), 90),
        }


def crowd(name: str, box: Box, count: int, **fields: object) -> Element:
    centre = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return {
        "kind": "crowd",
        "name": name,
        "outline": bent(corners(box)),
        "count": count,
        "exits": destinations(centre, 55),
        **fields,
    }


def crowds() -> Iterator[Element]:
    yield crowd("audience", (92, 39.5, 109, 47), 150, delay={"uniform": [60, 1800]})
    yield crowd("shoppers", (58, 33, 82, 46), 70, delay={"uniform": [5, 600]})
    yield crowd("on the square", (55, 48, 121, 101), 950)
    yield crowd("west side", (0, 0, 55, HEIGHT), 560)
    yield crowd("east side", (121, 0, WIDTH, HEIGHT), 560)
    yield crowd("on the quay", (55, 0, 121, 32), 150)


def main() -> None:
    floor: Element = {"kind": "floor", "name": "town", "outline": corners((0, 0, WIDTH, HEIGHT))}
    plan = [floor, *river(), *blocks(random.Random(4)), church(), *square(), *trees()]
    lines = ",\n".join(f"    {json.dumps(element)}" for element in [*plan, *streets(), *crowds()])
    print(f'{{\n  "version": 1,\n  "elements": [\n{lines}\n  ]\n}}')


if __name__ == "__main__":
    main()
