"""Brings the pages that lie outside docs/ into the site. Links are written for the repository, and moved here."""

import posixpath
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[1]
# By their place in the site.
OUTSIDE = {
    "index.md": "README.md",
    "contributing.md": "CONTRIBUTING.md",
    "LICENSE.txt": "LICENSE",
    "private_motor.ipynb": "examples/private_motor.ipynb",
    "pricer.mjs": "examples/pricer.mjs",
}
PLACES = {source: place for place, source in OUTSIDE.items()}


def on_files(files: Files, config: Any) -> None:
    for place, source in OUTSIDE.items():
        files.append(File.generated(config, place, abs_src_path=str(ROOT / source)))


def on_page_markdown(markdown: str, page: Page, **others: Any) -> str:
    place = page.file.src_uri
    folder = posixpath.dirname(OUTSIDE.get(place, f"docs/{place}"))

    def moved(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(folder, link[0]))
        return posixpath.relpath(PLACES.get(target, target.removeprefix("docs/")), posixpath.dirname(place) or ".")

    return re.sub(r"(?<=\]\()(?!https?:)[^)#]+", moved, markdown)
