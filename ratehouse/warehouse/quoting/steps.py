"""The steps of a price, and the column of the `quote` macro that holds the running total after each."""

STEPS = {
    "base_rate": "base_premium",
    "factors": "factor_premium",
    "excess_load": "excess_loaded_premium",
    "trend": "prior_premium",
    "experience": "pure_premium",
    "safety": "safe_premium",
    "fixed_cost": "costed_premium",
    "expenses_and_profit": "gross_premium",
    "surcharge": "surcharged_premium",
    "minimum_premium": "commercial_premium",
    "fee": "premium_with_fee",
    "tax": "total_premium",
}
