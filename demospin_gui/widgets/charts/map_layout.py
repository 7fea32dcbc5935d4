"""Fits the main cluster and its insets into a box, and gives every place its shape in pixels."""

import math
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from demospin_gui.widgets.charts.extent import Numbers
from demospin_gui.widgets.charts.map_geography import Cluster

_GAP = 6
_SMALLEST_RADIUS = 3.0
# The share of the main panel that circles would cover if every place were one.
_COVER = 0.2
# Two lines under a place that is alone in its inset, which nothing else would identify.
_CAPTION = 26


@dataclass(frozen=True)
class Shape:
    """A circle has a radius; a polygon has none."""

    path: QPainterPath
    centre: QPointF
    panel: QRectF
    radius: float = 0


class MapLayout:
    """Polygons are built once for a box; circles again whenever their sizes change."""

    def __init__(self, clusters: list[Cluster], box: QRectF) -> None:
        self.box = QRectF(box)
        self.shapes: dict[int, Shape] = {}
        panels = _panels(clusters, box)
        self.insets = panels[1:]
        self._sizes = np.empty(0)
        self._circles: list[tuple[list[int], Numbers, QRectF]] = []
        main = clusters[0]
        scale = _scale(main, panels[0])
        self._room = max(main.width * main.height * scale**2, panels[0].width() * panels[0].height() / 4)
        self._largest = max(_SMALLEST_RADIUS, min(math.sqrt(self._room) / 9, 36))
        for cluster, panel in zip(clusters, panels, strict=True):
            self._place(cluster, panel, 2 if cluster is main else 5)

    def _place(self, cluster: Cluster, panel: QRectF, margin: float) -> None:
        room = panel
        if len(cluster.members) == 1 and panel in self.insets:
            room = panel.adjusted(0, 2, 0, -_CAPTION)
        circled = [index for index, border in enumerate(cluster.borders) if not border]
        if circled:
            margin += min(self._largest / 2, min(panel.width(), panel.height()) / 10)
        scale = _scale(cluster, room.adjusted(margin, margin, -margin, -margin))
        middle = np.array([room.center().x(), room.center().y()])
        corner = middle - np.array([cluster.width, cluster.height]) * scale / 2
        centres = corner + cluster.centres * scale
        for member, centre, border in zip(cluster.members, centres, cluster.borders, strict=True):
            if border:
                path = QPainterPath()
                for ring in border:
                    path.addPath(pg.arrayToQPath(*(corner + ring * scale).T, finiteCheck=False))
                    path.closeSubpath()
                self.shapes[member] = Shape(path, QPointF(*centre), panel)
        if circled:
            self._circles.append(([cluster.members[index] for index in circled], centres[circled], panel))

    def size_circles(self, sizes: Numbers) -> None:
        """Give circles areas in proportion to `sizes`, on one scale for every panel, and part them."""
        if np.array_equal(sizes, self._sizes):
            return
        self._sizes = sizes
        if not sizes.any():
            sizes = np.ones(len(sizes))
        scale = math.sqrt(self._room * _COVER / (math.pi * sizes.sum())) * (0.8 if len(sizes) > 100 else 1)
        for members, _, panel in self._circles:
            if sizes[members].any():
                largest = min(self._largest, min(panel.width(), panel.height()) / 2 - 4)
                crowded = math.sqrt(abs(panel.width() * panel.height()) * 0.3 / (math.pi * sizes[members].sum()))
                scale = min(scale, crowded, largest / math.sqrt(sizes[members].max()))
        smallest = float(np.clip(math.sqrt(self._room / len(sizes)) / 4.5, _SMALLEST_RADIUS, 5))
        for members, centres, panel in self._circles:
            radii = np.maximum(np.sqrt(sizes[members]) * scale, smallest)
            for member, centre, radius in zip(members, _parted(centres, radii, panel), radii, strict=True):
                path = QPainterPath()
                path.addEllipse(QPointF(*centre), radius, radius)
                self.shapes[member] = Shape(path, QPointF(*centre), panel, float(radius))

    def place_at(self, point: QPointF) -> int | None:
        """Circles lie over polygons, and one that is just missed still counts."""
        misses = [
            (math.hypot(point.x() - shape.centre.x(), point.y() - shape.centre.y()) - shape.radius, index)
            for index, shape in self.shapes.items()
            if shape.radius
        ]
        miss, nearest = min(misses, default=(math.inf, None))
        if miss > 0:
            for index, shape in self.shapes.items():
                if not shape.radius and shape.path.contains(point):
                    return index
        return nearest if miss <= 5 else None

    def neighbour(self, start: int, direction: complex) -> int:
        """Return the nearest place in a direction, favouring those straight ahead."""
        origin = self.shapes[start].centre
        offsets = {
            index: complex(*(shape.centre - origin).toTuple()) / direction for index, shape in self.shapes.items()
        }
        ahead = [(at.real + 2.5 * abs(at.imag), index) for index, at in offsets.items() if at.real > abs(at.imag) / 3]
        return min(ahead, default=(0, start))[1]


def _scale(cluster: Cluster, panel: QRectF) -> float:
    """Return pixels per kilometre."""
    return max(min(panel.width() / max(cluster.width, 1), panel.height() / max(cluster.height, 1)), 1e-3)


def _panels(clusters: list[Cluster], box: QRectF) -> list[QRectF]:
    """Put the insets in a column beside the main cluster or a row below it, whichever leaves it larger."""
    main, *far = clusters
    if not far:
        return [QRectF(box)]
    aspects = [float(np.clip((cluster.width + 1) / (cluster.height + 1), 1.25, 2)) for cluster in far]
    crowded = max(len(cluster.members) for cluster in far) > 1
    width = round(np.clip(box.width() * 0.33, 100, 240) if crowded else np.clip(box.width() * 0.25, 100, 130))
    height = round(np.clip(box.height() * (0.19 if crowded else 0.13), 64, 130))
    beside, above = box.adjusted(width + _GAP, 0, 0, 0), box.adjusted(0, 0, 0, -height - _GAP)
    gaps = _GAP * (len(far) - 1)
    if _scale(main, above) > _scale(main, beside) * 0.8:
        unit = min((box.width() - gaps) / sum(aspects), height * 1.5)
        left = box.center().x() - (unit * sum(aspects) + gaps) / 2
        panels = [above]
        for aspect in aspects:
            panels.append(QRectF(round(left), round(box.bottom() - height), round(unit * aspect), height))
            left += unit * aspect + _GAP
        return panels
    # The column keeps close to the main cluster, on the side where the insets truly lie.
    beside.setWidth(min(beside.width(), main.width * _scale(main, beside) + width * 0.6))
    left = box.center().x() - (beside.width() + _GAP + width) / 2
    if np.mean([cluster.longitude for cluster in far]) < main.longitude:
        beside.moveLeft(left + width + _GAP)
    else:
        beside.moveLeft(left)
        left = beside.right() + _GAP
    height = round(min(width * 0.68, (box.height() - gaps) / len(far)))
    top = box.center().y() - (height * len(far) + gaps) / 2
    rows = np.argsort(np.argsort([-cluster.latitude for cluster in far])).tolist()
    return [beside, *(QRectF(round(left), round(top + row * (height + _GAP)), width, height) for row in rows)]


def _parted(centres: Numbers, radii: Numbers, panel: QRectF) -> Numbers:
    """Push overlapping circles apart inside a panel, the smaller of two giving way more."""
    count = len(radii)
    # The slight offsets give places with the same centre a direction in which to part.
    at = centres[:, 0] + 1j * centres[:, 1] + 0.01 * np.exp(2.4j * np.arange(count))
    home = at.copy()
    first, second = np.triu_indices(count, 1)
    for turn in range(150):
        if turn % 15 == 0:
            near = np.abs(at[first] - at[second]) < radii[first] + radii[second] + 10
            one, other = first[near], second[near]
            apart = radii[one] + radii[other] + 0.8
            share = radii[other] / (radii[one] + radii[other])
        offset = at[one] - at[other]
        distance = np.maximum(np.abs(offset), 1e-6)
        overlap = np.maximum(apart - distance, 0)
        push = offset / distance * overlap
        move = (home - at) * (0.04 if turn < 60 else 0)
        np.add.at(move, one, push * share)
        np.add.at(move, other, push * (share - 1))
        # Short steps keep a crowd in its order, where one large shove would scatter it.
        at += move / np.maximum(np.abs(move) / 1.5, 1)
        x = np.clip(at.real, panel.left() + radii + 2, panel.right() - radii - 2)
        y = np.clip(at.imag, panel.top() + radii + 2, panel.bottom() - radii - 2)
        at = x + 1j * y
        if turn % 15 == 0 and turn > 60 and overlap.max(initial=0) < 0.3:
            break
    return np.column_stack([at.real, at.imag])
