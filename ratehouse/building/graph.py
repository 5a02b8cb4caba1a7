"""The project's models and tests, and which of them a build runs."""

from collections.abc import Collection
from dataclasses import dataclass

from ratehouse.books.book import Book


@dataclass(frozen=True)
class Node:
    is_test: bool
    is_published: bool
    tags: list[str]
    parents: list[str]
    description: str
    columns: dict[str, str]
    """Of a published table, each one's type."""


Graph = dict[str, Node]


def of_parts(graph: Graph, parts: Collection[str]) -> set[str]:
    """As `dbt build --select +tag:PART tag:summary --indirect-selection cautious`."""
    models = {name: node for name, node in graph.items() if not node.is_test}
    chosen = {name for name, node in models.items() if not parts or set(node.tags) & set(parts)}
    while more := {parent for name in chosen for parent in graph[name].parents if parent in models} - chosen:
        chosen |= more
    chosen |= {name for name, node in models.items() if "summary" in node.tags}
    return chosen | {name for name, node in graph.items() if node.is_test and set(node.parents) & set(models) <= chosen}


def empty_tables(graph: Graph, built: Collection[str], book: Book) -> dict[str, Node]:
    """The published tables that a build left out. They are published without rows, so that no query fails."""
    if book.tariffs:
        return {}
    return {name: node for name, node in graph.items() if node.is_published and name not in built}
