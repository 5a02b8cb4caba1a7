"""dbt, in this process."""

import hashlib
import json
import os
import pickle
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager, suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from ratehouse import project
from ratehouse.errors import BadInput, BuildFailure

KEPT_LOGS = 20
UNUSED_MACROS = re.compile(
    "utils/|snapshot|incremental|seed|clone|functions/|materialized_view|python_model|flights|external|catalog|freshness"
)


def project_hash() -> str:
    digest = hashlib.sha256(f"{project.DIRECTORY} {version('dbt-core')} {version('dbt-duckdb')}".encode())
    for path in project.source_files():
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:20]


@dataclass
class Dbt:
    """Runs in `folder`, so that staged files go by plain names and no user's path passes through Jinja."""

    folder: Path
    profile: dict[str, Any]
    variables: dict[str, Any]

    def __post_init__(self) -> None:
        logs = project.cache_directory() / "logs"
        self.log = logs / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}" / "dbt.log"
        self.log.parent.mkdir(parents=True, exist_ok=True)
        for old in sorted(logs.glob("*/dbt.log"))[:-KEPT_LOGS]:
            with suppress(OSError):
                old.unlink()
                old.parent.rmdir()
        profiles = {"ratehouse": {"target": "book", "outputs": {"book": self.profile}}}
        (self.folder / "profiles.yml").write_text(json.dumps(profiles))
        self.manifest = self._manifest()

    def build(self, names: Sequence[str]) -> None:
        """Builds the models named and runs the tests named, in dependency order."""
        console = Console(stderr=True)
        columns = (
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
        )
        with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
            task = progress.add_task("", total=len(names))

            def follow(event: Any) -> None:
                if event.info.name == "NodeStart":
                    progress.update(task, description=event.data.node_info.node_name)
                elif event.info.name == "NodeFinished":
                    progress.advance(task)

            self._invoke(["build", "--fail-fast", *self._selection(names)], self.manifest, follow)

    def runnable(self) -> dict[str, Any]:
        """Models and data tests, by name.

        Seeds are loaded without dbt; unit and thorough tests are left to `dbt build`.
        """
        nodes = self.manifest.nodes.values()
        return {
            node.name: node for node in nodes if node.resource_type in ("model", "test") and "thorough" not in node.tags
        }

    def _selection(self, names: Sequence[str]) -> list[str]:
        """dbt matches each name against every node, so the names left out are the shorter list."""
        left_out = sorted(set(self.runnable()) - set(names))
        kinds = ["--resource-type", "model", "--resource-type", "test", "--indirect-selection", "empty"]
        return [*kinds, "--exclude", "tag:thorough", *left_out]

    def _manifest(self) -> Any:
        """Parsing takes longer than a small build, and depends only on the project, the target and the inputs named."""
        shape = [
            project_hash(),
            self.profile["type"],
            self.profile.get("schema"),
            self.variables.keys().isdisjoint(project.schema()["inputs"]),
        ]
        cached = project.cache_directory() / f"manifest-{hashlib.sha256(repr(shape).encode()).hexdigest()[:20]}.pickle"
        with suppress(OSError, EOFError, pickle.UnpicklingError, AttributeError, ImportError):
            return pickle.loads(cached.read_bytes())
        manifest = self._invoke(["parse"])
        # dbt wraps every macro anew for each node.
        manifest.macros = {
            key: macro
            for key, macro in manifest.macros.items()
            if macro.package_name == "ratehouse" or not UNUSED_MACROS.search(Path(macro.original_file_path).as_posix())
        }
        with suppress(OSError):
            for old in sorted(cached.parent.glob("manifest-*"), key=os.path.getmtime)[:-8]:
                old.unlink()
            (unfinished := cached.with_suffix(f".{os.getpid()}")).write_bytes(pickle.dumps(manifest))
            unfinished.replace(cached)
        return manifest

    def _invoke(self, command: list[str], manifest: Any = None, follow: Any = None) -> Any:
        from dbt.cli.main import dbtRunner

        flags = [
            "--project-dir",
            str(project.DIRECTORY),
            "--profiles-dir",
            ".",
            "--target-path",
            str(self.folder / "target"),
            "--log-path",
            str(self.log.parent),
            "--log-level",
            "none",
            "--log-level-file",
            "info",
            "--no-use-colors-file",
            "--no-send-anonymous-usage-stats",
            "--no-write-json",
            "--no-partial-parse",
            "--no-version-check",
            "--vars",
            json.dumps(self.variables, ensure_ascii=False),
        ]
        with chdir(self.folder), _without_dbt_environment():
            outcome = dbtRunner(manifest, [follow] if follow else []).invoke([*command, *flags])
        if outcome.success:
            return outcome.result
        if isinstance(outcome.exception, KeyboardInterrupt | SystemExit):
            raise outcome.exception
        failures = [each for each in getattr(outcome.result, "results", []) if each.status in ("error", "fail")]
        message = "\n".join(f"{each.node.name}: {each.message}" for each in failures) or str(outcome.exception)
        if refusal := re.search(r"\[bad input\] (.*) \[/bad input\]", message, re.DOTALL):
            raise BadInput("\n".join(line.strip() for line in refusal[1].splitlines()))
        raise BuildFailure(f"The build failed, and nothing was published.\n{message}\ndbt's log is {self.log}")


@contextmanager
def _without_dbt_environment() -> Iterator[None]:
    """A DBT_TARGET meant for the user's own project must not steer this one."""
    theirs = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_")}
    try:
        yield
    finally:
        os.environ.update(theirs)
