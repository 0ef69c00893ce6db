"""Placing a map's names where no line, marker or other name crosses them. All lengths are in pixels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from marmam_core.arrays import Floats

STEP = 3.0
MARGIN = 2.0
DIRECTIONS = np.radians(np.arange(0, 360, 15))
DISTANCES = np.arange(4, 160, 5)
# A name further than this from its marker's edge is tied to it by a thin line.
NEAR = 14


class Stroke(NamedTuple):
    """A line with round ends, `radius` being half its width. A marker is a stroke whose two ends are the same."""

    start: Floats
    end: Floats
    radius: float

    def discs(self) -> Floats:
        """Return the discs that stand for the stroke in tests of overlap, as [disc, (x, y, radius)]."""
        points = np.linspace(self.start, self.end, 2 + int(np.linalg.norm(self.end - self.start) / STEP))
        return np.column_stack([points, np.full(len(points), self.radius)])


class MapLabel(NamedTuple):
    """A name to be placed: its marker, half its width and height, and the side that it prefers."""

    marker: Stroke
    half_size: Floats
    # Where it would rather stand, as a direction from the marker.
    side: Floats


class Placed(NamedTuple):
    """Where a name stands. `leader` is the line back to its marker, or None if it is near enough without one."""

    centre: Floats
    leader: Stroke | None


def place(labels: Sequence[MapLabel], lines: Sequence[Stroke], low: Floats, high: Floats) -> list[Placed]:
    """Return a spot for each label. Each in turn takes the nearest free one, or else the least crossed.

    Args:
        labels: The names to place. The earlier ones choose first.
        lines: What is drawn on the map besides the labels' markers.
        low: The map's corner with the least x and y.
        high: The opposite corner.
    """
    discs = np.vstack([each.discs() for each in (*lines, *(label.marker for label in labels))])
    boxes, found = np.empty((0, 4)), []
    for label in labels:
        found.append(spot := _spot(label, discs, boxes, low, high))
        boxes = np.vstack([boxes, [*spot.centre, *label.half_size]])
        discs = np.vstack([discs, spot.leader.discs()]) if spot.leader else discs
    return found


def _spot(label: MapLabel, discs: Floats, boxes: Floats, low: Floats, high: Floats) -> Placed:
    origin, half = label.marker.start, label.half_size + MARGIN
    ways = np.column_stack([np.cos(DIRECTIONS), np.sin(DIRECTIONS)])
    ways = ways[np.argsort(-ways @ label.side, kind="stable")]
    tried: list[tuple[int, Placed]] = []
    for distance in DISTANCES:
        edges = origin + ways * (label.marker.radius + distance)
        centres = edges + ways / np.abs(ways).max(axis=1, keepdims=True) * label.half_size
        faults = _crossings(centres, half, discs) + 1000 * ((centres - half < low) | (centres + half > high)).any(
            axis=1
        )
        faults += 1000 * (np.abs(centres[:, None] - boxes[:, :2]) < half + boxes[:, 2:]).all(axis=2).sum(axis=1)
        for way in np.argsort(faults, kind="stable"):
            leader = Stroke(origin, edges[way], 0.7) if distance > NEAR else None
            crossed = int(_crossings(boxes[:, :2], boxes[:, None, 2:], leader.discs()).sum()) if leader else 0
            tried.append((int(faults[way]) + crossed, Placed(centres[way], leader)))
            if not tried[-1][0]:
                return tried[-1][1]
            if faults[way]:
                break
    return min(tried, key=lambda each: each[0])[1]


def _crossings(centres: Floats, half: Floats, discs: Floats) -> Floats:
    """Return how many of the discs reach into each box, as [box]."""
    gaps = np.maximum(np.abs(centres[:, None] - discs[:, :2]) - half, 0)
    return np.asarray(((gaps**2).sum(axis=2) <= discs[:, 2] ** 2).sum(axis=1))
