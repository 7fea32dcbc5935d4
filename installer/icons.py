"""The icon files of Windows and macOS. Both are lists of PNG pictures, which Qt can write only one size of."""

import struct

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

import resources
from demospin_gui.theme import LIGHT

ICO_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)
ICNS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic13": 256, b"ic09": 512, b"ic10": 1024}
# Without it the icon would look larger than its neighbours in the Dock.
_MAC_MARGIN = 0.1


def ico() -> bytes:
    pictures = [_png(size) for size in ICO_SIZES]
    directory = struct.pack("<3H", 0, 1, len(pictures))
    offset = len(directory) + 16 * len(pictures)
    for size, picture in zip(ICO_SIZES, pictures, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return directory + b"".join(pictures)


def icns() -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", len(content) + 8) + content

    return chunk(b"icns", b"".join(chunk(kind, _png(size, _MAC_MARGIN)) for kind, size in ICNS_SIZES.items()))


def welcome_picture() -> bytes:
    """The panel beside the Windows installer's first and last pages, at twice its size for sharp screens."""
    image = QImage(328, 628, QImage.Format.Format_RGB888)
    image.fill(QColor(LIGHT.selection))
    return _drawn(image, QRectF(64, 64, 200, 200), b"bmp")


def _png(size: int, margin: float = 0.0) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    inset = size * margin
    return _drawn(image, QRectF(inset, inset, size - 2 * inset, size - 2 * inset), b"png")


def _drawn(image: QImage, place: QRectF, kind: bytes) -> bytes:
    with QPainter(image) as painter:
        QSvgRenderer(str(resources.FOLDER / "icons" / "demospin.svg")).render(painter, place)
    buffer = QBuffer()
    QImageWriter(buffer, kind).write(image)
    return bytes(buffer.data().data())
