"""The calling convention: lists of structs and JSON options in, a list of structs out, many groups a call."""

import inspect
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse_udfs.arrays import Integers

Options = dict[str, Any]
Block = dict[str, Any]
"""Result rows, by column. A scalar fills its column; a column left out, None and NaN are NULL."""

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

    def __getitem__(self, name: str) -> Any:
        column = self.members.field(name)
        if pa.types.is_decimal(column.type) or pa.types.is_null(column.type):
            column = column.cast(pa.float64())
        elif pa.types.is_integer(column.type):
            column = column.cast(pa.int64())
        return column.to_numpy(zero_copy_only=False)

    def coded(self, name: str) -> tuple[Any, Integers]:
        """A text column as its sorted distinct values, and each row's position among them."""
        column = self.members.field(name)
        values = pc.unique(column).sort()
        return values.to_numpy(zero_copy_only=False), pc.index_in(column, values).to_numpy().astype(np.int64)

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

    @property
    def input_count(self) -> int:
        return len(inspect.signature(self.run).parameters) - 1

    def __call__(self, *arguments: Any) -> pa.ListArray:
        *lists, options = (each.combine_chunks() if isinstance(each, pa.ChunkedArray) else each for each in arguments)
        tables = [self._to_table(block) for block in self._blocks(lists, options)]
        result = pa.concat_tables(tables or [self._to_table({"group": np.empty(0)})])
        group = result["group"].to_numpy()
        result = result.drop_columns("group").take(np.argsort(group, kind="stable"))
        members = pa.StructArray.from_arrays([column.combine_chunks() for column in result.columns], list(self.columns))
        offsets = np.concatenate([[0], np.cumsum(np.bincount(group, minlength=len(options)))])
        return pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), members)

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

    def _to_table(self, block: Block) -> pa.Table:
        if unknown := set(block) - set(self.columns) - {"group"}:
            raise KeyError(f"{self.name} does not declare {sorted(unknown)}")
        shape = np.broadcast_shapes(*(np.shape(value) for value in block.values()))
        columns = {"group": "bigint", **self.columns}
        return pa.table({name: _to_arrow(block.get(name), kind, shape) for name, kind in columns.items()})


def table_function(batched: bool = False, **columns: str) -> Callable[[Callable[..., Iterable[Block]]], TableFunction]:
    """Declares `ratehouse_<name>`, with its result columns listed by SQL type: `double="factor sigma"`.

    The function takes a `Rows` per input, then the options. It is called once per group or, if `batched`,
    once for many groups, and then says in a `group` column which one each result belongs to.
    """
    typed = {name: kind for kind, names in columns.items() for name in names.split()}
    return lambda run: TableFunction(f"ratehouse_{run.__name__}", typed, run, batched)


def only_where(keep: Any, block: Block) -> Block:
    """The rows of a block, whose columns broadcast together, for which `keep` holds."""
    shape = np.broadcast_shapes(np.shape(keep), *(np.shape(value) for value in block.values()))
    keep = np.broadcast_to(keep, shape)
    return {name: np.broadcast_to(value, shape)[keep] if np.ndim(value) else value for name, value in block.items()}


def _flatten(lists: pa.Array) -> Rows:
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    return Rows(lists.flatten(), np.repeat(np.arange(len(lists)), lengths))


def _to_arrow(value: Any, kind: str, shape: tuple[int, ...]) -> pa.Array:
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
