"""Users' tables: CSV, text and spreadsheets, as people really save them."""

from brinedb.formats.tables.reader import TableReading, read_table, read_table_or_works

__all__ = ["TableReading", "read_table", "read_table_or_works"]
