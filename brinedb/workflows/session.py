"""What every workflow works on. A `Database` is one."""

from typing import Protocol

from brinedb.query.catalogue import Catalogue
from brinedb.store.connection import Store


class Session(Protocol):
    store: Store

    @property
    def catalogue(self) -> Catalogue:
        """The models as they are stored now."""
