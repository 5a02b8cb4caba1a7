"""The SQL function `ratehouse_note`, which puts each note of a column in words."""

import pyarrow as pa

from ratehouse_udfs.notes import said

NAME = "ratehouse_note"
_TYPES = {"string": pa.string(), "bigint": pa.int64(), "boolean": pa.bool_(), "double": pa.float64()}
COLUMNS = dict.fromkeys(["code", "message", "cause", "kind", "topic", "subject"], "string")
COLUMNS |= {"rank": "bigint", "is_aside": "boolean"}
COLUMNS |= {"plain_message": "string", "stake": "double", "share": "double", "coverage": "string"}


def in_words(notes: pa.Array) -> pa.Array:
    coded = (notes.combine_chunks() if isinstance(notes, pa.ChunkedArray) else notes).dictionary_encode()
    distinct = [vars(said(each)) for each in coded.dictionary.to_pylist()]
    return pa.array(distinct, pa.struct({name: _TYPES[kind] for name, kind in COLUMNS.items()})).take(coded.indices)
