"""A drawing as a PNG or SVG file."""

import re
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QRect, QSize, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter, QPicture

Draw = Callable[[QPainter, QSize], object]
_SHARPNESS = 2


def image_of(draw: Draw, size: QSize) -> QImage:
    image = QImage(size * _SHARPNESS, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.scale(_SHARPNESS, _SHARPNESS)
        draw(painter, size)
    # Word and PowerPoint then place the picture at its size on screen.
    image.setDotsPerMeterX(round(96 * _SHARPNESS / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def png_of(draw: Draw, size: QSize) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image_of(draw, size))
    return bytes(buffer.data().data())


def svg_of(draw: Draw, size: QSize, title: str) -> bytes:
    from PySide6.QtSvg import QSvgGenerator

    buffer = QBuffer()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setTitle("".join(filter(str.isprintable, title)))
    generator.setDescription("DEMOSPIN")
    generator.setSize(size)
    generator.setViewBox(QRect(0, 0, size.width(), size.height()))
    # pyqtgraph replays its points from a QPicture, which any other resolution would rescale.
    generator.setResolution(QPicture().logicalDpiX())
    with QPainter(generator) as painter:
        draw(painter, size)
    # Without a fallback, a computer that lacks the font would use a serif one.
    return re.sub(rb'(font-family="[^"<>]*)(" font-size=)', rb"\1, Arial, sans-serif\2", buffer.data().data())
