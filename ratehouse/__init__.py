"""Motor and fleet insurance pricing. `build` makes a warehouse from a book's records, and `open` opens one."""

from ratehouse.errors import BadInput, BuildFailure, RatehouseError
from ratehouse.interface import Warehouse, build, open, simulate
from ratehouse.presentations.summary import Summary

__all__ = ["BadInput", "BuildFailure", "RatehouseError", "Summary", "Warehouse", "build", "open", "simulate"]
