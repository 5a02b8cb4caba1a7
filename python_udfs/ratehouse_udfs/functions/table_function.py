"""The calling convention: lists of structs and JSON options in, a list of structs out, many groups a call."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from ratehouse_udfs.arrays import Array, Flags, Integers, Texts
from ratehouse_udfs.notes import codes_of

Block = dict[str, Any]
"""Result rows, by column. A scalar fills its column; a column left out, None and NaN are NULL."""
Result = tuple[str, Block]
"""A block, with the name of its table."""

ARROW_TYPES = {
    "double": pa.float64(),
    "bigint": pa.int64(),
    "string": pa.string(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
}


@dataclass(frozen=True)
class Rows:
    """The members of one or more groups, flattened. `group` is each row's position in the call."""

    members: pa.StructArray
    group: Integers

    def __len__(self) -> int:
        return len(self.group)

    def __contains__(self, name: str) -> bool:
        return self.members.type.get_field_index(name) >= 0

    def __getitem__(self, name: str) -> Array:
        column = self.members.field(name)
        if pa.types.is_decimal(column.type) or pa.types.is_null(column.type):
            column = column.cast(pa.float64())
        elif pa.types.is_integer(column.type):
            column = column.cast(pa.int64())
        return column.to_numpy(zero_copy_only=False)

    def coded(self, name: str) -> tuple[Texts, Integers]:
        """A text column as its sorted distinct values, and each row's position among them."""
        column = self.members.field(name)
        values = pc.unique(column).sort()
        return values.to_numpy(zero_copy_only=False), pc.index_in(column, values).to_numpy().astype(np.int64)

    def where(self, name: str, text: str) -> "Rows":
        keep = pc.fill_null(pc.equal(self.members.field(name), text), False)
        if keep.true_count == len(self):
            return self
        return Rows(self.members.filter(keep), self.group[keep.to_numpy(zero_copy_only=False)])

    def kept(self, keep: Flags) -> "Rows":
        return Rows(self.members.filter(pa.array(keep)), self.group[keep])

    def sorted_by(self, *names: str) -> "Rows":
        """Lists arrive in no order, and sums of floats depend on it."""
        order = pc.sort_indices(self.members, sort_keys=[(name, "ascending") for name in names])
        return Rows(self.members.take(order), self.group[order.to_numpy()])


@dataclass(frozen=True)
class TableFunction:
    name: str
    columns: dict[str, str]
    run: Callable[..., Iterable[Block]]
    is_batched: bool

    def __call__(self, *arguments: pa.Array | pa.ChunkedArray) -> pa.ListArray:
        *lists, options = map(_in_one_piece, arguments)
        return _lists(self.name, self.columns, self._blocks(lists, options), len(options))

    def _blocks(self, lists: list[pa.Array], options: pa.Array) -> Iterator[Block]:
        if not len(options):
            return
        parsed = json.loads(options[0].as_py())
        if self.is_batched:
            yield from self.run(*map(_flatten, lists), parsed)
            return
        for position in range(len(options)):
            for block in self.run(*(_flatten(each.slice(position, 1)) for each in lists), parsed):
                yield {**block, "group": position}


@dataclass(frozen=True)
class FitFunction:
    """A fit that feeds several tables. A group's one row has a column for each, which lists that table's rows."""

    name: str
    columns: dict[str, dict[str, str]]
    run: Callable[..., Iterable[Result]]
    is_batched: bool

    def __call__(self, *arguments: pa.Array | pa.ChunkedArray) -> pa.ListArray:
        *lists, options = map(_in_one_piece, arguments)
        blocks: dict[str, list[Block]] = {table: [] for table in self.columns}
        size = max(len(options), 1) if self.is_batched else 1
        for position in range(0, len(options), size):
            rows = (_flatten(each.slice(position, size)) for each in lists)
            for table, block in self.run(*rows, json.loads(options[position].as_py())):
                blocks[table].append({"group": position, **block})
        tables = [_lists(self.name, columns, blocks[table], len(options)) for table, columns in self.columns.items()]
        members = pa.StructArray.from_arrays(tables, list(self.columns))
        # Arrow would keep what this fit has freed, while the next one needs it.
        pa.default_memory_pool().release_unused()
        return pa.ListArray.from_arrays(pa.array(np.arange(len(options) + 1), pa.int32()), members)


def typed(**columns: str) -> dict[str, str]:
    """Columns listed by SQL type, as in `double="factor sigma"`. A `note` brings its code."""
    listed = {name: kind for kind, names in columns.items() for name in names.split()}
    return listed | ({"note_code": "string"} if "note" in listed else {})


def fit_function(
    tables: dict[str, dict[str, str]], batched: bool = False
) -> Callable[[Callable[..., Iterable[Result]]], FitFunction]:
    """Declares `ratehouse_<name>`, as `table_function` does. It names the table of each block that it yields."""
    return lambda run: FitFunction(f"ratehouse_{run.__name__}", tables, run, batched)


def table_function(batched: bool = False, **columns: str) -> Callable[[Callable[..., Iterable[Block]]], TableFunction]:
    """Declares `ratehouse_<name>`, with its result columns listed by SQL type: `double="factor sigma"`.

    The function takes a `Rows` per input, then the options. It is called once per group or, if `batched`,
    once for many groups, and then says in a `group` column which one each result belongs to.
    """
    return lambda run: TableFunction(f"ratehouse_{run.__name__}", typed(**columns), run, batched)


def only_where(keep: ArrayLike, block: Block) -> Block:
    """The rows of a block, whose columns broadcast together, for which `keep` holds."""
    shape = np.broadcast_shapes(np.shape(keep), *(np.shape(value) for value in block.values()))
    keep = np.broadcast_to(keep, shape)
    return {name: np.broadcast_to(value, shape)[keep] if np.ndim(value) else value for name, value in block.items()}


def _in_one_piece(argument: pa.Array | pa.ChunkedArray) -> pa.Array:
    if not isinstance(argument, pa.ChunkedArray):
        return argument
    return argument.chunk(0) if argument.num_chunks == 1 else argument.combine_chunks()


def _lists(function: str, columns: dict[str, str], blocks: Iterable[Block], groups: int) -> pa.ListArray:
    tables = [_to_table(function, columns, block) for block in blocks]
    if not tables:
        empty = pa.array([], pa.struct({name: ARROW_TYPES[kind] for name, kind in columns.items()}))
        return pa.ListArray.from_arrays(pa.array(np.zeros(groups + 1, np.int32)), empty)
    result = pa.concat_tables(tables)
    group = result["group"].to_numpy()
    result = result.drop_columns("group")
    if (np.diff(group) < 0).any():
        result = result.take(np.argsort(group, kind="stable"))
    members = pa.StructArray.from_arrays([column.combine_chunks() for column in result.columns], list(columns))
    offsets = np.concatenate([[0], np.cumsum(np.bincount(group, minlength=groups))])
    return pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), members)


def _to_table(function: str, columns: dict[str, str], block: Block) -> pa.Table:
    if unknown := set(block) - set(columns) - {"group"}:
        raise KeyError(f"{function} does not declare {sorted(unknown)}")
    shape = np.broadcast_shapes(*(np.shape(value) for value in block.values()))
    kinds = {"group": "bigint", **columns}
    for name in (each for each in block.keys() & {"note", "reason"} if f"{each}_code" in columns):
        block = block | {f"{name}_code": codes_of(np.asarray(block[name], dtype=object))}
    return pa.table({name: _to_arrow(block.get(name), kind, shape) for name, kind in kinds.items()})


def _flatten(lists: pa.Array) -> Rows:
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    return Rows(lists.flatten(), np.repeat(np.arange(len(lists)), lengths))


def _to_arrow(value: ArrayLike | pa.Array | None, kind: str, shape: tuple[int, ...]) -> pa.Array:
    size, arrow_type = int(np.prod(shape)), ARROW_TYPES[kind]
    if value is None:
        return pa.nulls(size, arrow_type)
    if isinstance(value, pa.Array):
        return value.cast(arrow_type)
    if isinstance(value, str):
        return pa.repeat(pa.scalar(str(value), arrow_type), size)
    values = np.broadcast_to(np.asarray(value, dtype=object if kind == "string" else None), shape).ravel()
    if kind in ("double", "bigint") and values.dtype.kind == "f":
        unknown = ~np.isfinite(values)
        return pa.array(np.where(unknown, 0, values), mask=unknown).cast(arrow_type)
    return pa.array(values).cast(arrow_type)
