"""What every workflow works on: the store, and a catalogue that follows its changes."""

import time
from collections.abc import Hashable

from brinedb.query.catalogue import Catalogue
from brinedb.store.connection import Store


class Session:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._view: tuple[Hashable, Catalogue] | None = None
        self._checked_at = -1e9

    @property
    def catalogue(self) -> Catalogue:
        """The models as they are stored now, whoever last wrote to the database."""
        token, view = self.store.change_token(), self._view
        if view is None or view[0] != token:
            view = self._view = (token, Catalogue(self.store))
        self._checked_at = time.monotonic()
        return view[1]
