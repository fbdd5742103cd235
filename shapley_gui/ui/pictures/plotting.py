"""Imports pyqtgraph as `pg` for all other modules, without its slow copying of Qt's classes.

PySide6 is imported first, since pyqtgraph would otherwise prefer any PyQt that is installed.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import TYPE_CHECKING

from PySide6 import QtCore, QtGui, QtWidgets


@contextmanager
def _copying_on_demand(module: ModuleType) -> Iterator[None]:
    """Makes pyqtgraph's copy of a Qt module fetch each class only when it is used.

    pyqtgraph copies all that `dir` lists, and PySide would have to build each of those classes,
    which slows the start. So the module lists nothing while pyqtgraph is imported.
    """
    name = module.__name__.replace("PySide6", "pyqtgraph.Qt")
    vars(sys.modules.setdefault(name, ModuleType(name)))["__getattr__"] = partial(getattr, module)
    vars(module)["__dir__"] = list  # So `dir(module)` calls `list()`, which is empty.
    try:
        yield
    finally:
        del vars(module)["__dir__"]


with _copying_on_demand(QtCore), _copying_on_demand(QtGui), _copying_on_demand(QtWidgets):
    import pyqtgraph as pg

if TYPE_CHECKING:  # pyqtgraph has no types, and mypy would allow any attribute on its subclasses.
    GraphicsView = QtWidgets.QGraphicsView
else:
    GraphicsView = pg.GraphicsView

__all__ = ["GraphicsView", "pg"]
