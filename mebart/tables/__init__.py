"""Reading tables as people save them, and writing CSV that is safe in a spreadsheet."""

from mebart.tables._errors import TableError
from mebart.tables._read import open_table, read_table
from mebart.tables._table import Table
from mebart.tables._write import write_csv

__all__ = ["Table", "TableError", "open_table", "read_table", "write_csv"]
