"""How a column of text is read. A format is decided for the whole column, never for a cell."""

from dataclasses import dataclass

from ratehouse.errors import BadInput

# What programs write for "no value". Only typed columns and vehicle ids read them so.
MISSING = "['na', 'n/a', '#n/a', 'nan', 'null', 'none', '\\n', '.', 'nat', '<na>']"


def unless_missing(text: str) -> str:
    # DuckDB turns a long `in` list into a join, and a join loses the order that numbers the rows.
    return f"case when not list_contains({MISSING}, lower({text})) then {text} end"


@dataclass(frozen=True)
class Evidence:
    """What a column says of two rival formats."""

    name: str
    votes: dict[str, int]
    """By format, the cells that it alone can read."""
    doubtful: str | None
    """A cell that the formats read differently."""
    doubtful_row: int | None

    @property
    def verdict(self) -> str | None:
        """A few cells of the other format are errors. More, and the column has no one format."""
        best = max(self.votes, key=lambda each: self.votes[each])
        return best if self.votes[best] > 0.9 * sum(self.votes.values()) else None


def decide(
    label: str, columns: list[Evidence], setting: str, given: str | None, usual: dict[str, str]
) -> dict[str, str]:
    """Each column's format: by its own cells, else by the setting, else by the file's other columns, else as
    `usual` says.
    """
    others = {each.verdict for each in columns} - {None}
    formats = {}
    for column in columns:
        is_mixed = sum(map(bool, column.votes.values())) > 1
        borrowed = next(iter(others)) if len(others) == 1 and not is_mixed else None
        chosen = (None if given == "ymd" else column.verdict) or given or borrowed or usual.get(column.name)
        if chosen is None and column.doubtful is not None:
            first, second = column.votes
            raise BadInput(
                f'{label}, row {column.doubtful_row}, {column.name}: "{column.doubtful}" can be read in two ways'
                f"{', and the column has cells of both kinds' * is_mixed}. "
                f"Settle it with --set {setting}={first} or --set {setting}={second}."
            )
        formats[column.name] = chosen or max(column.votes, key=lambda each: column.votes[each])
    return formats
