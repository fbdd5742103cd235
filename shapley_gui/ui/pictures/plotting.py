"""Imports pyqtgraph after PySide6, since it would otherwise prefer any PyQt that is installed."""

import PySide6.QtWidgets  # noqa: F401

# isort: split
import pyqtgraph as pg

__all__ = ["pg"]
