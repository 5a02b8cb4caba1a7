"""The notes of a build, as a reader wants them."""

from ratehouse import warehouse
from ratehouse.warehouse import Row
from ratehouse_udfs.words import listed

FEWEST_GROUPED, MOST_SUBJECTS = 3, 12


def grouped_notes(notes: list[Row], others: str = "The table build_notes has the like for") -> list[Row]:
    """Of several notes with one code, the first stays and names the subjects of the rest."""
    by_code: dict[object, list[Row]] = {}
    for position, note in enumerate(notes):
        by_code.setdefault(note["code"] if note.get("subject") else position, []).append(note)
    return [
        note
        for alike in by_code.values()
        for note in (alike if len(alike) < FEWEST_GROUPED else [_as_one(alike, others)])
    ]


def _as_one(alike: list[Row], others: str) -> Row:
    subjects = [note["subject"] for note in alike[1:]]
    if len(subjects) > MOST_SUBJECTS:
        subjects[MOST_SUBJECTS - 1 :] = [f"{len(subjects) - MOST_SUBJECTS + 1:,} more"]
    return alike[0] | {"message": f"{alike[0]['message']} {others} {listed(subjects)}."}


def plain_warnings(connection: warehouse.Connection) -> list[Row]:
    """For a committee, by the money at stake. An older warehouse has only the words of its summary."""
    query = "from build_notes where kind in ('warning', 'rejected') order by kind desc, message"
    notes = warehouse.rows(connection, query)
    if notes and "plain_message" not in notes[0]:
        # Its rejections may not say that they are.
        start = "Rejected: " * ("code" not in notes[0])
        return [
            {"message": start * (note["kind"] == "rejected") + note["message"], "stake": None}
            for note in grouped_notes(notes)
        ]
    plain = [note | {"message": note["plain_message"]} for note in notes if note["plain_message"]]
    return _by_stake(grouped_notes(_by_stake(plain), "There is the like for"))


def _by_stake(notes: list[Row]) -> list[Row]:
    return sorted(notes, key=lambda note: -(note["stake"] or -1))
