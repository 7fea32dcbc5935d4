"""Cards that draw a chart or a map, and copy, save or tabulate it."""

from demospin_gui.widgets.charts.chart_view import ChartView

__all__ = ["ChartView"]
