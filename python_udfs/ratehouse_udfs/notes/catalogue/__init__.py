"""Every sentence that a build writes, by its code. A code that reaches a table is kept for ever.

A figure stands in braces, with one of the styles of `notes._Wording`. `{count:is|are}` takes its first word for 1 or
for true.
"""

from ratehouse_udfs.notes.catalogue import refusals, rows, summary, tables, warnings

# By kind and topic, the notes of the summary. One that comes with a second text has that as its subject.
_SUMMARY = {**summary.NOTES, ("warning", "quality"): warnings.NOTES}
_ENTRIES = [
    *refusals.NOTES.items(),
    *rows.NOTES.items(),
    *tables.NOTES.items(),
    *(entry for notes in _SUMMARY.values() for entry in notes.items()),
]
SENTENCES = {code: entry if isinstance(entry, str) else entry[0] for code, entry in _ENTRIES}
SUBJECTS = {code: entry[1] for code, entry in _ENTRIES if not isinstance(entry, str)}
PLACES = {code: place for place, notes in _SUMMARY.items() for code in notes}
RANKS = {code: rank for rank, code in enumerate(SENTENCES)}
assert len(SENTENCES) == len(_ENTRIES), "two notes have one code"
