"""Keeps every released import path working after its module has moved.

A package that has lost a module imports this one, which teaches Python the old paths in `table.py`.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

from moved_modules.table import MOVED

__all__ = ["MOVED", "released_path"]

_OLD_FOLDERS = {old.rpartition(".")[0] for old in MOVED}
_RELEASED_PATHS = {new: old for old, new in MOVED.items()}


def released_path(module: str) -> str:
    """The path that a module had when it was first released. Stored names, such as a task's, are made from it."""
    return _RELEASED_PATHS.get(module, module)


class _OldPaths(MetaPathFinder, Loader):
    """Python asks this last, so it answers only for a path at which there is nothing today."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)
        if name in _OLD_FOLDERS:
            return ModuleSpec(name, self, is_package=True)
        return None

    def exec_module(self, module: ModuleType) -> None:
        """An old path gives the moved module itself, not a copy. An old folder stays an empty package."""
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.append(_OldPaths())
