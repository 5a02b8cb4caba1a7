"""`ratehouse settings`: every setting, its default and its meaning."""

import textwrap
from argparse import Namespace

from ratehouse.books.settings import by_topic


def run(arguments: Namespace) -> None:
    for title, settings in by_topic().items():
        print(f"# {title}\n")
        for name, spec in settings.items():
            choices = f" One of {', '.join(spec['choices'])}." if "choices" in spec else ""
            print(f"{name} = {spec['default']}" if "default" in spec else name)
            print(textwrap.fill(spec["about"] + choices, 100, initial_indent="    ", subsequent_indent="    "))
        print()
