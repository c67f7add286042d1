"""Literature tables, as papers print them: a row for each work, with ranges in place of values."""

from brinedb.formats.tables.literature.reader import lists_works, read_works

__all__ = ["lists_works", "read_works"]
