"""The options of the SQL functions. Most are the settings of the same name, and each function reads its own."""

from typing import TypedDict


class Options(TypedDict, total=False):
    seed: int

    # Reserving
    methods: list[str]
    clark_forms: list[str]
    clark_age: int | None
    cape_cod_decay: float
    cape_cod_trend: float
    case_reserve_trend: float | None
    earlier_end_month: int | None
    backtest_diagonals: int
    bootstrap_draws: int

    # Regressions
    factors: list[str]
    """Those of the model that is being fitted."""
    tariff_factors: list[str]
    severity_factors: list[str]
    zero_factors: list[str]
    interactions: list[list[str]]
    frequency_model: str
    severity_model: str
    model_search: str
    max_pairs: int
    tariff_detail: int

    # Large losses and safety loadings
    deductibles: list[float]
    current_deductible: float
    limits: list[float]
    policy_limit: float
    risk_aversion: float | None
    ruin_probability: float
    safety_deviations: float

    # Renewals
    target_change: float | None
    max_increase: float | None
    max_decrease: float | None
    limits_apply_to: str

    # Experience rating
    credibility_method: str
    class_count: int
    jewell_basis: str
    jewell_estimator: str
    full_credibility_vehicles: float
    no_credibility_vehicles: float
    coefficient_floor: float | None
    coefficient_cap: float | None
    bonus_malus_years: int
    bonus_malus_claims: int
    designed_scale_levels: int
    discount_rate: float
