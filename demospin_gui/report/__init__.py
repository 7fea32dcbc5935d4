"""Reports as PDF and Word files. They need Qt to draw, but no screen."""

from demospin_gui.report.writing import render_report, write_report

__all__ = ["render_report", "write_report"]
