"""Attributes that are worked out on first use."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as cached
else:

    class cached:
        """`functools.cached_property` without its lock, on which threads and forks can hang."""

        def __init__(self, function: Any) -> None:
            self.function, self.__doc__ = function, function.__doc__

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self.function.__name__, self.function(instance))


class Resolving:
    """Looks models up in `_source`, which reaches the database, and does so only in `cached` attributes.

    Pickling resolves them all and leaves the source behind, so nobody lists what a worker will need.
    """

    _source: Any

    def __getstate__(self) -> dict[str, Any]:
        for name in dir(type(self)):
            if isinstance(getattr(type(self), name), cached):
                getattr(self, name)
        return {name: value for name, value in vars(self).items() if name != "_source"}


__all__ = ["Resolving", "cached"]
