"""An .ods file, with its long runs of empty cells cut short.

Its reader loads every sheet at once, with a cell for each empty one, so one stray cell in a far corner would stop it.
"""

import io
import re
import zipfile

CONTENT = "content.xml"
EMPTY_CELL = rb"<table:table-cell(?![^>]*(?:value|formula))[^>]*/>"
EMPTY_RUN = re.compile(rb"<table:table-row [^>]*>(?:%s)*</table:table-row>|%s" % (EMPTY_CELL, EMPTY_CELL))


def content_of(archive: zipfile.ZipFile) -> bytes:
    def shortened(run: re.Match[bytes]) -> bytes:
        return re.sub(rb'-repeated="\d{4,}"', b'-repeated="1000"', run[0])

    return EMPTY_RUN.sub(shortened, archive.read(CONTENT))


def compacted(archive: zipfile.ZipFile) -> io.BytesIO:
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
        for name in archive.namelist():
            written.writestr(name, content_of(archive) if name == CONTENT else archive.read(name))
    copy.seek(0)
    return copy
