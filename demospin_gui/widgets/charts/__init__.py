"""Cards that draw a chart or a map, and copy, save or tabulate it."""

from demospin_gui.widgets.charts.chart_view import ChartView
from demospin_gui.widgets.charts.map_view import MapView

__all__ = ["ChartView", "MapView"]
