"""A rebuild equals a full build, whatever changed."""

import os
import random
import re
import shutil

import duckdb
import pytest
from ratehouse.building.step_sources import names_read

from ratehouse.books import project
from ratehouse.building import rebuild
from ratehouse.building.dbt_runs import Dbt
from tests.books import CASE_BOOK, Warehouse, ratehouse, write
from tests.comparison import assert_same_tables

SETTINGS = re.findall(
    r"\S+",
    """
    tariff_year=2028 factors=zone valuation_date=2025-06-30 index_growth=max triangle_grain=half
    development_average=simple tail_factor=1.02 prior_loss_ratio=0.7 cape_cod_decay=0.8 develop_known_claims=false
    reserving_method=cape_cod backtest_diagonals=1 seed=5 frequency_model=negative_binomial severity_model=lognormal
    folds=3 frequency_trend=fitted excess_load=pareto deductibles=300 limits=5000 credibility_method=jewell
    credibility_years=2 credibility_class=segment class_count=3 jewell_estimator=ohlsson severity_credibility=true
    coefficient_cap=1.2 bonus_malus_years=4 scale_frequency=0.2 scale_paths=none
    premium_principle=standard_deviation ruin_probability=0.01 renewal_cap=0.05 max_increase=0.1 rates_period=6
    policy_term=6 year_weights=1,2 on_level_method=parallelogram loss_trend=0.07 claims_handling=0.05
    interactions=zone:activity
    """,
)
ASSUMPTIONS = {
    "loadings": "commission,fee\n0.2,7",
    "large_loss_thresholds": "coverage,threshold\nliability,9000",
    "exclusions": "column_name,value,reason\nyear,2021,old",
    "rate_changes": "effective_date,change\n2024-07-01,0.2",
    "yield_curve": "years,rate\n1,0.03",
    "selected_factors": "triangle,age,factor,reason\nglass/paid,12,1.5,judged",
    "risk_types": "risk,share\n0.5,2\n2,1",
    "surcharges": "column_name,below,surcharge,reason\nvehicle_count,2,0.1,alone",
    "current_tariff": "coverage,factor,level,relativity\nglass,base,,100",
}
INPUTS = {
    "claims": "select * replace (amount * 1.1 as amount) from given",
    "policies": "select * replace (premium * 0.9 as premium) from given",
    "movements": "select * replace (paid * 1.05 as paid) from given",
}
CHANGES = [*SETTINGS, *ASSUMPTIONS, *INPUTS]
SEEDS = int(os.environ.get("RATEHOUSE_REBUILD_SEEDS", 2))
REQUEST = '[{"levels": {"zone": "city", "activity": "services", "vehicle_class": "van"}}]'
QUOTE = f"from quote('{REQUEST}', on_unknown := 'average')"


def changed_book(folder, change):
    """Returns the setting to add, if the change is one."""
    if change in ASSUMPTIONS:
        write(folder / "assumptions", **{change: ASSUMPTIONS[change]})
    if change in INPUTS:
        path = folder / f"{change}.parquet"
        duckdb.execute(
            f"create or replace table given as from '{path}'; copy ({INPUTS[change]}) to '{path}'; drop table given"
        )
    return [change] * (change in SETTINGS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.release) for seed in range(1, SEEDS))])
def test_a_chain_of_rebuilds_equals_a_full_build(seed, run, tmp_path):
    run("simulate", "--contracts", 150, "--seed", seed, "-o", tmp_path)
    flags = [part for name in INPUTS for part in (f"--{name}", tmp_path / f"{name}.parquet")]
    flags += ["--assumptions", tmp_path / "assumptions", "--set", "factors=zone,activity", "bootstrap_draws=20"]
    flags += ["severity_factors=vehicle_class", "max_rejected_share=1"]
    ratehouse("build", *flags, "-o", tmp_path / "again.duckdb")
    for change in random.Random(seed).sample(CHANGES, 3):
        flags += changed_book(tmp_path, change)
        assert " changed, so " in ratehouse("build", *flags, "-o", tmp_path / "again.duckdb").stdout
        ratehouse("build", *flags, "--force", "-o", tmp_path / "full.duckdb")
        again, full = Warehouse(tmp_path / "again.duckdb"), Warehouse(tmp_path / "full.duckdb")
        assert again.tables == full.tables
        assert_same_tables(again, full, [*full.tables, f"({QUOTE})"])


def test_a_step_whose_parents_come_out_the_same_is_kept(case_book, tmp_path):
    target = shutil.copy2(case_book.path, tmp_path / "book.duckdb")
    printed = ratehouse("build", *CASE_BOOK, "credibility_years=30", "-o", target).stdout
    redone, every = map(int, re.findall(r"Only credibility_years changed, so (\d+) of (\d+) steps", printed)[0])
    assert redone < every / 10
    assert_same_tables(Warehouse(target), case_book, set(case_book.tables) - {"build_info"}, tolerance=1e-12)


def test_a_change_reaches_its_readers_and_no_earlier_stage(tmp_path):
    graph = Dbt(tmp_path, {"type": "duckdb", "path": "warehouse.duckdb"}, {"policies": "book.parquet"}).graph
    for change, reached, spared in [
        ("credibility_method", "tariff_contracts", "frequency_fits"),
        ("frequency_model", "rate_tables", "risk_years"),
        ("loss_trend", "rate_indications", "tariff_contracts"),
        ("yield_curve", "discounted_reserves", "triangle_fits"),
        ("claims", "claim_costs", "vehicle_spellings"),
    ]:
        steps = rebuild.plan(graph, {change}).steps
        assert reached in steps and spared not in steps, change


def test_every_setting_and_input_has_a_reader():
    schema = project.schema()
    wanted = {name for name, spec in schema["settings"].items() if not spec.get("reading")} | set(schema["inputs"])
    assert wanted - set().union(*names_read().values()) == set()


def test_no_model_or_macro_puts_a_name_together():
    """A rebuild finds readers by the names that they quote. The summary is always redone."""
    unquoted = r"(?<!macro )\b(setting|setting_sql|open_input|input_query)\((?!['\"]\w+['\"]\))|\bsettings\(\*"
    found = [
        path.stem
        for path in project.source_files()
        if path.suffix == ".sql" and "summary" not in path.parts and re.search(unquoted, path.read_text())
    ]
    assert sorted(found) == ["settings", "sources"]
