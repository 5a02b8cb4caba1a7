"""A change to every input, assumption and setting of a simulated book, grouped by the first stage that reads it."""

import duckdb

from tests.books import write

INPUTS = {
    "claims": "amount * 1.1 as amount",
    "policies": "premium * 0.9 as premium",
    "movements": "paid * 1.05 as paid",
    "triangles": "paid * 10 as paid",
}
ASSUMPTIONS = {
    "inflation_indices": "index_name,year,value\n" + "\n".join(f"parts,{2021 + n},{100 + 7 * n}" for n in range(5)),
    "large_loss_thresholds": "coverage,threshold\nliability,9000",
    "vehicle_types": "vehicle_type,is_motor\ncar,true\nvan,true\ntruck,true\ntrailer,true",
    "cost_routing": "coverage,nature,cost_coverage\nliability,material,own_damage",
    "exclusions": "column_name,value,reason\ncolour,black,a trial",
    "code_mappings": "column_name,code,value\nnature,bodily,injury",
    "development_choices": "triangle,average\nglass/reported_count,volume",
    "excluded_link_ratios": "triangle,origin,age,reason\nliability/paid,2023,12,odd",
    "selected_factors": "triangle,age,factor,reason\nglass/paid,12,1.5,judged",
    "prior_loss_ratios": "triangle,loss_ratio\nglass/paid,0.9",
    "reserve_selections": "triangle,method,reason\nliability/paid,benktander,judged",
    "yield_curve": "years,rate\n1,0.03",
    "factor_bands": "factor,lower_bound,level\nvehicle_count,0,few\nvehicle_count,3,many",
    "level_groups": "factor,value,level\nactivity,farming,building",
    "places": "factor,level,latitude,longitude\nzone,city,45,2\nzone,suburb,45,3\nzone,country,46,2\nzone,town,47,3",
    "factor_rules": "factor,role\ncolour,control",
    "relativity_overrides": "coverage,target,factor,level,relativity,reason\nglass,frequency,activity,building,2,thin",
    "scale_levels": "scale,level,relativity,is_entry\nours,1,0.8,false\nours,2,1.2,true",
    "scale_moves": "scale,level,claims,next_level\nours,1,0,1\nours,1,1,2\nours,2,0,1\nours,2,1,2",
    "risk_types": "risk,share\n0.5,2\n2,1",
    "loadings": "commission,fee\n0.2,7",
    "surcharges": "column_name,below,surcharge,reason\nvehicle_count,2,0.1,alone",
    "rate_changes": "effective_date,change\n2024-07-01,0.2",
    "current_tariff": "coverage,factor,level,relativity\nglass,intercept,,100",
    "derived_factors": "factor,function,column_name,argument\ninitial,prefix,colour,1",
    "prior_rates": "coverage,target,factor,level,relativity\nglass,frequency,activity,haulage,2",
    "tariff_edits": "action,term,value,reason\ncap,activity,1.1,steep",
    "rate_targets": "coverage,basis\nglass,hold",
}
STAGES = {
    "rates": """
        loadings surcharges rate_changes current_tariff premium_principle=standard_deviation risk_aversion=0.00001
        safety_deviations=1 ruin_probability=0.01 renewal_cap=0.05 target_change=0.01 max_increase=0.1 max_decrease=0.2
        rates_effective_date=2026-04-01 rates_period=6 policy_term=6 on_level_method=parallelogram year_weights=1,1,2
        premium_trend=0.01 loss_trend=0.07 claims_handling=0.05 full_credibility_claims=500 false_alarm_rate=0.5
        triangles bonus_malus_years=4 tariff_edits rate_targets limits_apply_to=contract
    """,
    "credibility": """
        scale_levels scale_moves risk_types credibility_method=jewell credibility_years=2 credibility_class=segment
        class_count=3 jewell_estimator=ohlsson jewell_basis=relative severity_credibility=true coefficient_floor=0.9
        coefficient_cap=1.2 full_credibility_vehicles=20 no_credibility_vehicles=2 bonus_malus_claims=3
        scale_frequency=0.2 scale_shape=2 designed_scale_levels=5 discount_rate=0.1 intensive_use=activity,building
        scale_paths=none
    """,
    "rating": """
        factor_bands level_groups places factor_rules relativity_overrides factors=zone,activity,colour,vehicle_count
        severity_factors=zone band_count=4 unbanded_factors=colour interactions=zone:activity max_pairs=2
        tariff_detail=3 prior_rates start_from=premiums
        zero_factors=activity frequency_model=poisson_smooth severity_model=gamma_smooth model_search=full folds=3
        frequency_trend=fitted excess_load=pareto policy_limit=1000000 deductibles=300 current_deductible=50 limits=5000
    """,
    "reserving": """
        development_choices excluded_link_ratios selected_factors prior_loss_ratios reserve_selections yield_curve
        development_average=simple development_periods=3 tail_curve=exponential tail_factor=1.02 prior_loss_ratio=0.7
        cape_cod_decay=0.8 cape_cod_trend=0.03 case_reserve_trend=0.05 clark_age=120 earlier_valuation_date=2023-12-31
        develop_known_claims=false reserving_method=cape_cod bootstrap_draws=30 bootstrap_budget=3000
        backtest_diagonals=1 seed=5
    """,
    "experience": """
        policies inflation_indices large_loss_thresholds vehicle_types cost_routing exclusions code_mappings
        valuation_date=2025-12-30 tariff_year=2028 max_rejected_share=0.9 normalise_ids=true end_date_covered=yes
        overlapping_rows=replace claim_rows=dearest earliest_date=2000-01-01 latest_date=2030-01-01
        time_zone=Europe/Paris triangle_columns=triangle development_unit=months measure_values=incremental
        date_order=dmy decimal_mark=point serial_dates=excel encoding=utf-8 wide_triangle_values=incremental
        memory_limit=1GB index_growth=max triangle_grain=half fiscal_year_start=7 monitor_from=2023 claims movements
        derived_factors
    """,
}
BATCHES = [each.split() for each in STAGES.values()]
# The names of the first two are also those of models. They go with the rates, whose changes cannot hide theirs.
ALONE = [["triangles"], ["bonus_malus_years=4"], ["movements"], ["claims"]]
CHANGES = [change for batch in BATCHES for change in batch]


def write_triangles(folder):
    rows = "select 'own' as triangle, 2023 + o as origin, 12 + 12 * a as age, (100.0 + o) * (1 + a) as paid"
    duckdb.execute(f"copy ({rows} from range(3) x(o), range(3) y(a) where o + a < 3) to '{folder}/triangles.parquet'")


def changed_book(folder, change):
    """Changes the book's files, or returns the setting to add."""
    if change in ASSUMPTIONS:
        write(folder / "assumptions", **{change: ASSUMPTIONS[change]})
    if change in INPUTS:
        path = folder / f"{change}.parquet"
        duckdb.execute(f"create or replace table given as select * replace ({INPUTS[change]}) from '{path}'")
        duckdb.execute(f"copy given to '{path}'; drop table given")
    return [change] * ("=" in change)
