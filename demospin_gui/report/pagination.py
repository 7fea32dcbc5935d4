"""Shares strips of a page's width among pages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QPainter

# Charts are tried at these shares of their usual height, to leave no page nearly empty.
_STRETCHES = (1.0, 0.95, 1.05, 0.9, 1.1, 1.2, 1.3)
# Charts then grow into what is left of their page, by up to this share.
_MOST_GROWTH = 0.35
# What leaving a whole page blank costs is 1.
_COST_OF_A_PAGE, _COST_OF_STRETCHING = 0.1, 0.5
# The last page may end this far down at no cost.
_FULL_ENOUGH = 0.45


@dataclass(frozen=True)
class Strip:
    """What is never split: a line, a table's row or a chart. `draw` is given the height that it gets.

    `gap` is the space above it, except at the top of a page, where its `heading` is repeated instead.
    """

    height: float
    draw: Callable[[QPainter, float], None]
    gap: float = 0
    keep_with_next: bool = False
    elastic: bool = False
    heading: "Strip | None" = None


@dataclass(frozen=True)
class Placed:
    strip: Strip
    top: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height


def paginate(strips: Sequence[Strip], room: float) -> list[list[Placed]]:
    def cost(layout: tuple[float, list[list[Placed]]]) -> float:
        stretch, pages = layout
        *full, last = (page[-1].bottom / room for page in pages)
        blank = sum((1 - share) ** 2 for share in full) + max(0, 1 - last / _FULL_ENOUGH) ** 2
        return blank + _COST_OF_A_PAGE * len(pages) + _COST_OF_STRETCHING * (stretch - 1) ** 2

    layouts = ((stretch, [_filled(page, room) for page in _flow(strips, room, stretch)]) for stretch in _STRETCHES)
    return min(layouts, key=cost)[1]


def _filled(page: list[Placed], room: float) -> list[Placed]:
    elastic = sum(placed.height for placed in page if placed.strip.elastic)
    growth = min(_MOST_GROWTH, (room - page[-1].bottom) / elastic) if elastic else 0
    filled, added = [], 0.0
    for placed in page:
        more = placed.height * growth if placed.strip.elastic else 0
        filled.append(Placed(placed.strip, placed.top + added, placed.height + more))
        added += more
    return filled


def _flow(strips: Sequence[Strip], room: float, stretch: float) -> list[list[Placed]]:
    heights = [strip.height * (stretch if strip.elastic else 1) for strip in strips]
    # From the top of each strip to the end of those that it is kept with.
    needs = list(heights)
    for index in reversed(range(len(strips) - 1)):
        if strips[index].keep_with_next:
            needs[index] += strips[index + 1].gap + needs[index + 1]
    pages: list[list[Placed]] = [[]]
    for index, (strip, height) in enumerate(zip(strips, heights, strict=True)):
        top = pages[-1][-1].bottom + strip.gap if pages[-1] else 0
        starts_a_run = index == 0 or not strips[index - 1].keep_with_next
        # A run that no page can hold must break somewhere, but not just after its heading.
        whole = needs[index] if needs[index] <= room else max(height, room / 5)
        if pages[-1] and top + (whole if starts_a_run else height) > room:
            pages.append([Placed(strip.heading, 0, strip.heading.height)] if strip.heading else [])
            top = strip.heading.height if strip.heading else 0
        pages[-1].append(Placed(strip, top, height))
    return pages
