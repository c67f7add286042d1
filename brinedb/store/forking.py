"""Forking while other threads work. A child inherits their locks, but not the threads that free them."""

import functools
import os
import sys
import threading
from collections import Counter

# A thread may be waiting for the forking one, so the fork can't wait for ever.
_WAIT_SECONDS = 10


class _Gate:
    """Threads pass through it to use a database. A fork waits until none is inside, and lets none in."""

    def __init__(self) -> None:
        self._inside: Counter[int] = Counter()
        self._forks = 0
        self._changed = threading.Condition()

    def __enter__(self) -> None:
        thread = threading.get_ident()
        with self._changed:
            while self._forks and thread not in self._inside:
                self._changed.wait()
            self._inside[thread] += 1

    def __exit__(self, *exception: object) -> None:
        with self._changed:
            self._inside[thread := threading.get_ident()] -= 1
            if self._inside[thread] <= 0:
                del self._inside[thread]
                self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._forks += 1
            self._changed.wait_for(lambda: self._inside.keys() <= {threading.get_ident()}, _WAIT_SECONDS)

    def reopen(self) -> None:
        with self._changed:
            self._forks -= 1
            self._changed.notify_all()

    def reset(self) -> None:
        self._inside, self._forks, self._changed = Counter(), 0, threading.Condition()


GATE = _Gate()


def _free_cached_properties() -> None:
    """Python 3.11 holds one lock for all objects while it computes a cached property of any."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("brinedb.")]
    classes = {value for module in modules for value in vars(module).values() if isinstance(value, type)}
    for member in (member for owner in classes for member in vars(owner).values()):
        if isinstance(member, functools.cached_property):
            vars(member)["lock"] = threading.RLock()


if hasattr(os, "register_at_fork") and sys.version_info < (3, 12):
    os.register_at_fork(after_in_child=_free_cached_properties)
