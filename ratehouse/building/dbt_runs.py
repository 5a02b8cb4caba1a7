"""dbt, through its Python runner."""

import json
import os
import re
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from ratehouse.books import project
from ratehouse.books.project import Vars
from ratehouse.building.graph import Graph, Node
from ratehouse.building.parsed_project import parsed
from ratehouse.errors import BadInput, BuildFailure

KEPT_LOGS = 20
# Takes the name of the step that has started, or None when one has ended.
Follow = Callable[[str | None], None]


class Dbt:
    """Works in `folder`. Paths in the profile and the vars are relative to the process's own."""

    def __init__(self, folder: Path, profile: dict[str, object], variables: Vars) -> None:
        self.folder, self.variables, self.log = folder, variables, _new_log()
        profiles = {"ratehouse": {"target": "book", "outputs": {"book": profile}}}
        (folder / "profiles.yml").write_text(json.dumps(profiles))
        schema, is_demo = str(profile.get("schema", "main")), variables.keys().isdisjoint(project.schema()["inputs"])
        shape = [str(profile["type"]), schema, str(is_demo), str("monitored_tariff" in variables)]
        self.manifest = parsed(shape, lambda: self._invoke(["parse"]))
        # Seeds are loaded without dbt. Unit tests and thorough tests are left to `dbt build`.
        self.graph: Graph = {
            node.name: Node(
                node.resource_type == "test",
                node.resource_type == "model" and node.schema == schema,
                node.tags,
                [parent.split(".")[2] for parent in node.depends_on.nodes],
                node.description,
                {name: column.data_type for name, column in node.columns.items() if column.data_type},
            )
            for node in self.manifest.nodes.values()
            if node.resource_type in ("model", "test") and "thorough" not in node.tags
        }

    def build(self, names: Collection[str], follow: Follow) -> None:
        """Builds the models named and runs the tests named, in dependency order."""

        def on_event(event: Any) -> None:
            if event.info.name in ("NodeStart", "NodeFinished"):
                follow(event.data.node_info.node_name if event.info.name == "NodeStart" else None)

        kinds = ["--resource-type", "model", "--resource-type", "test", "--indirect-selection", "empty"]
        # dbt matches each name against every node, so the names left out are the shorter list.
        left_out = ["--exclude", "tag:thorough", *sorted(set(self.graph) - set(names))]
        self._invoke(["build", "--fail-fast", *kinds, *left_out], self.manifest, on_event)

    def _invoke(self, command: list[str], manifest: Any = None, on_event: Callable[[Any], None] | None = None) -> Any:
        from dbt.cli.main import dbtRunner

        options = {
            "project-dir": project.DIRECTORY,
            "profiles-dir": self.folder,
            "target-path": self.folder / "target",
            "log-path": self.log.parent,
            "log-level": "none",
            "log-level-file": "info",
            "vars": project.as_yaml(self.variables),
        }
        turned_off = ["use-colors-file", "send-anonymous-usage-stats", "write-json", "partial-parse", "version-check"]
        flags = [f"--{name}={value}" for name, value in options.items()] + [f"--no-{name}" for name in turned_off]
        failures: list[str] = []

        # When it fails fast, dbt can return before it has added the failure to its results.
        def note_failure(event: Any) -> None:
            if event.info.name == "NodeFinished" and event.data.run_result.status in ("error", "fail"):
                failures.append(f"{event.data.node_info.node_name}: {event.data.run_result.message}")

        outcome = dbtRunner(manifest, [note_failure, *filter(None, [on_event])]).invoke([*command, *flags])
        if outcome.success:
            return outcome.result
        if isinstance(outcome.exception, KeyboardInterrupt | SystemExit):
            raise outcome.exception
        message = "\n".join(failures) or str(outcome.exception)
        if refusal := re.search(r"\[bad input\] (.*) \[/bad input\]", message, re.DOTALL):
            raise BadInput("\n".join(line.strip() for line in refusal[1].splitlines()))
        raise BuildFailure(f"The build failed, and nothing was published.\n{message}\ndbt's log is {self.log}")


def without_dbt_settings(environment: dict[str, str]) -> dict[str, str]:
    """A DBT_TARGET meant for the user's own project must not steer this one."""
    return {name: value for name, value in environment.items() if not name.startswith("DBT_")}


def _new_log() -> Path:
    logs = project.cache_directory() / "logs"
    log = logs / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}" / "dbt.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    for old in sorted(logs.glob("*/dbt.log"))[:-KEPT_LOGS]:
        with suppress(OSError):
            old.unlink()
            old.parent.rmdir()
    return log
