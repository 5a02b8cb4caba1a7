"""Rules of the repository that a maintainer could break without noticing."""

import re
import runpy
import tomllib
from types import SimpleNamespace

import pytest

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.settings import Settings
from ratehouse.building.dbt_runs import Dbt
from ratehouse.building.parsed_project import parsed
from tests.books import ROOT

STAGES = ["input", "quality", "experience", "reserving", "rating", "credibility", "bonus_malus", "rate_level"]
STAGES += ["tariff", "price_checks", "monitoring", "summary"]
LAYERS = ["errors", "system", "databases", "books", "intake", "warehouse", "building", "presentations"]
LAYERS += ["web", "interface", "commands", "cli"]
UDFS = ROOT / "python_udfs/ratehouse_udfs"


def test_a_stage_reads_only_itself_and_earlier_ones(tmp_path):
    nodes = Dbt(tmp_path, {"type": "duckdb", "path": "warehouse.duckdb"}, {}).manifest.nodes
    stage = {key: STAGES.index(node.fqn[1]) for key, node in nodes.items() if node.resource_type == "model"}
    reads = [(key, parent) for key in stage for parent in nodes[key].depends_on.nodes if parent in stage]
    assert len(reads) > 200 and [(key, parent) for key, parent in reads if stage[parent] > stage[key]] == []


def test_a_package_imports_only_itself_and_earlier_ones():
    for rank, layer in enumerate(LAYERS):
        paths = [*(ROOT / "ratehouse" / layer).rglob("*.py"), *(ROOT / "ratehouse").glob(f"{layer}.py")]
        imported = {
            name
            for path in paths
            for name in re.findall(r"(?m)^\s*(?:from|import) ratehouse(?:\.| import )(\w+)", path.read_text("utf-8"))
        }
        assert paths and imported <= set(LAYERS[: rank + 1]), layer


def test_no_line_of_sql_is_longer_than_120_characters():
    """SQLFluff sees neither macros nor the lines of Jinja."""
    assert [
        f"{path.name}:{number}"
        for path in project.source_files()
        if path.suffix == ".sql"
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
        if len(line) > 120
    ] == []


def test_kernels_know_nothing_of_the_command_line_or_of_engines():
    for path in UDFS.rglob("*.py"):
        imported = set(re.findall(r"(?m)^\s*(?:from|import) ([\w.]+)", path.read_text()))
        roots = {name.split(".")[0] for name in imported}
        assert "ratehouse" not in roots, path
        assert path.parent.name == "engines" or not roots & {"duckdb", "pyspark", "dbt"}, path


def test_each_engine_defines_every_dispatched_macro_and_no_model_names_one():
    folder = ROOT / "macros/engines"
    dispatched = set(re.findall(r"dispatch\('(\w+)'", (folder / "dispatch.sql").read_text()))
    for engine in ("duckdb", "spark"):
        assert {
            name
            for path in folder.glob(f"{engine}*.sql")
            for name in re.findall(rf"macro {engine}__(\w+)", path.read_text())
        } == dispatched
    assert [
        path
        for path in (ROOT / "models").rglob("*.sql")
        if re.search(r"target\.type|duckdb__|spark__", path.read_text())
    ] == []


def test_the_typed_settings_are_settings():
    assert set(Settings.__annotations__) <= set(project.schema()["settings"])


def test_no_message_leaves_the_plural_to_the_reader():
    files = [*project.source_files(), *(ROOT / "ratehouse").rglob("*.py")]
    assert [path.name for path in files if re.search(r"[a-z]\(s\)", path.read_text(encoding="utf-8"))] == []


def test_versions_agree():
    assert project.schema()["version"] == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert project.schema()["format_version"] == warehouse.FORMAT_VERSION


def test_the_reference_pages_are_up_to_date():
    pages = runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]()
    assert [path.name for path, text in pages.items() if path.read_text(encoding="utf-8") != text] == [], (
        "run `make manual`"
    )


def test_the_manuals_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), (page, link)


@pytest.mark.parametrize("missing", ["extra", "java"])
def test_without_spark_or_java_one_line_says_what_to_install(missing, run, monkeypatch, tmp_path):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: missing != "extra" or None)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    (line,) = run("demo", "--engine", "spark", status=2).splitlines()
    assert {"extra": "pip install 'ratehouse[spark]'", "java": "Java 17"}[missing] in line


def test_a_kept_parse_that_cannot_be_read_gives_way_to_dbts_own(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    parses = iter(SimpleNamespace(nodes=[number]) for number in range(3))
    assert [parsed([], lambda: next(parses)).nodes for _ in range(2)] == [[0], [0]]
    next(tmp_path.glob("ratehouse/manifest-*")).write_bytes(b"cno_such_module\nName\n.")
    assert parsed([], lambda: next(parses)).nodes == [1]
    monkeypatch.setenv("RATEHOUSE_PARSE", "always")
    assert parsed([], lambda: next(parses)).nodes == [2]


def test_every_ref_names_the_package():
    """Without it, dbt prefers a model of that name in the project that installs Ratehouse."""
    files = [path for path in project.source_files() if path.suffix in (".sql", ".yml")]
    assert [path.name for path in files if re.search(r"\bref\('(?!ratehouse', )", path.read_text())] == []
