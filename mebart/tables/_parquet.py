"""From a Parquet file to columns."""

import io
import re
from typing import Any

from mebart.tables._exception import import_extra, refusing_damage
from mebart.tables._size_limit import BYTES_PER_NUMBER, check_unpacked
from mebart.tables._typed_cells import Column, as_typed, own_labels, to_cells

_KIND = "a Parquet file"
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")


def is_parquet(content: bytes) -> bool:
    # A CSV file may well begin with a column named PAR1.
    return content.startswith(b"PAR1\x15") or content[:4] + content[-5:] == b"PAR1\x00PAR1"


def read_parquet(content: bytes, source: str, max_bytes: int) -> list[Column]:
    parquet = import_extra("pyarrow.parquet", source, _KIND)
    with refusing_damage(source, _KIND):
        file = parquet.ParquetFile(io.BytesIO(content))
        about = file.metadata
        groups = [about.row_group(position) for position in range(about.num_row_groups)]
        n_values = sum(
            group.column(position).num_values
            for group in groups
            for position in range(about.num_columns)
        )
        check_unpacked(n_values * BYTES_PER_NUMBER, source, max_bytes)
        check_unpacked(sum(group.total_byte_size for group in groups), source, max_bytes)
        # Text that repeats is stored once, and stays so until its full size is known.
        paths = [file.schema.column(position).path for position in range(about.num_columns)]
        table = parquet.ParquetFile(io.BytesIO(content), read_dictionary=paths).read()
        size = sum(_full_size(chunk) for column in table.columns for chunk in column.chunks)
        check_unpacked(size, source, max_bytes)
        return list(map(_column, file.schema_arrow, table.columns))


def _full_size(chunk: Any) -> int:
    from pyarrow import compute, types

    if not types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    return compute.sum(compute.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0


def _column(declared: Any, column: Any) -> Column:
    from pyarrow import types

    values = column.to_pylist()
    cells = to_cells(as_typed(values) if types.is_float32(declared.type) else values)
    name = "" if _UNNAMED_INDEX.fullmatch(declared.name) else declared.name
    return Column(name, cells, own_labels(cells) if types.is_dictionary(declared.type) else {})
