"""Reads the program's screenshots, and writes them with a palette, at about a third of the size."""

import struct
import zlib
from collections import Counter

SIGNATURE = b"\x89PNG\r\n\x1a\n"
Colour = tuple[int, int, int]
Rows = list[list[Colour]]


def read(file: bytes) -> Rows:
    """Takes 8-bit RGBA that is not interlaced."""
    width, height, *layout = struct.unpack(">IIBBBBB", file[16:29])
    if layout != [8, 6, 0, 0, 0]:
        raise ValueError("the screenshot is not 8-bit RGBA")
    at, packed = len(SIGNATURE), b""
    while at < len(file):
        length, kind = struct.unpack_from(">I4s", file, at)
        if kind == b"IDAT":
            packed += file[at + 8 : at + 8 + length]
        at += length + 12
    data, pitch = zlib.decompress(packed), 4 * width + 1
    rows, above = [], bytearray(4 * width + 4)
    for start in range(0, height * pitch, pitch):
        above = unfiltered(data[start], data[start + 1 : start + pitch], above)
        rows.append(list(zip(above[4::4], above[5::4], above[6::4], strict=True)))
    return rows


def unfiltered(method: int, line: bytes, above: bytearray) -> bytearray:
    """Both `above` and the result begin with a pixel of zeros."""
    row = bytearray(4) + line
    for at in range(4, len(row) if method else 0):
        left, up, corner = row[at - 4], above[at], above[at - 4]
        if method < 4:
            guess = (left, up, (left + up) // 2)[method - 1]
        elif up == corner:
            guess = left
        else:
            plane = left + up - corner
            guess = min((abs(plane - it), n, it) for n, it in enumerate((left, up, corner)))[2]
        row[at] = (row[at] + guess) & 255
    return row


def side_by_side(pictures: list[Rows]) -> Rows:
    gap = [(255, 255, 255)] * 24
    joined = (
        [pixel for row in rows for pixel in gap + row] for rows in zip(*pictures, strict=True)
    )
    return [row[len(gap) :] for row in joined]


def distance(a: Colour, b: Colour) -> int:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2


def with_palette(rows: Rows) -> bytes:
    """Each next colour is the worst served, by its error and its area. Flat colours stay exact."""
    counts = Counter(pixel for row in rows for pixel in row)
    palette = [counts.most_common(1)[0][0]]
    nearest = {colour: (distance(colour, palette[0]), 0) for colour in counts}
    while len(palette) < min(256, len(counts)):
        new = max(counts, key=lambda colour: nearest[colour][0] * counts[colour])
        for colour, known in nearest.items():
            nearest[colour] = min(known, (distance(colour, new), len(palette)))
        palette.append(new)
    lines = b"".join(bytes([0, *(nearest[pixel][1] for pixel in row)]) for row in rows)
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 3, 0, 0, 0),
        b"PLTE" + bytes(part for colour in palette for part in colour),
        b"IDAT" + zlib.compress(lines, 9),
        b"IEND",
    ]
    framed = (
        (len(it) - 4).to_bytes(4, "big") + it + zlib.crc32(it).to_bytes(4, "big") for it in chunks
    )
    return SIGNATURE + b"".join(framed)
