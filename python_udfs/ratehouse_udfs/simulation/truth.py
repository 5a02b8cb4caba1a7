"""The true parameters of the simulated book. Costs are at the prices of the last year."""

FIRST_YEAR, LAST_YEAR = 2021, 2025
INFLATION = 0.04
GAMMA_SHAPE = 3.0
ZONES = {"town": 1.0, "city": 1.35, "suburb": 1.15, "country": 0.75, "mountain": 0.85}
ZONE_SHARES = [0.34, 0.22, 0.2, 0.18, 0.06]
ACTIVITIES = {"services": 1.0, "building": 1.2, "haulage": 1.6, "farming": 0.7}
ACTIVITY_SHARES = [0.42, 0.26, 0.18, 0.14]
VEHICLE_CLASSES = {"car": 1.0, "van": 1.25, "truck": 1.8}
VEHICLE_CLASS_SHARES = [0.5, 0.32, 0.18]
COLOURS = ["white", "grey", "black", "blue", "red", "green"]

COVERAGES = ["liability", "own_damage", "glass"]
TAKE_UP = [1.0, 0.85, 0.9]
FREQUENCY = [0.07, 0.11, 0.08]
MEAN_COST = [2600.0, 2000.0, 520.0]
COST_SHAPE = [1.2, 1.6, 6.0]
REPORT_DELAY_DAYS = [75.0, 35.0, 15.0]
SETTLEMENT_DELAY_DAYS = [240.0, 90.0, 20.0]

# Bodily injury, in liability alone: a Pareto tail.
LARGE_SHARE, LARGE_FROM, LARGE_INDEX = 0.015, 20_000.0, 2.2
# Own damage caused by others, per at-fault claim. Most of its cost is recovered.
FAULTLESS_RATIO, RECOVERED_SHARE = 0.3, 0.85
NIL_SHARE = 0.03


def true_parameters() -> dict[str, object]:
    return {
        "simulated": True,
        "years": [FIRST_YEAR, LAST_YEAR],
        "inflation": INFLATION,
        "contract_gamma_shape": GAMMA_SHAPE,
        "base_frequency": dict(zip(COVERAGES, FREQUENCY, strict=True)),
        "base_ordinary_cost": dict(zip(COVERAGES, MEAN_COST, strict=True)),
        "frequency_relativities": {"zone": ZONES, "activity": ACTIVITIES, "colour": dict.fromkeys(COLOURS, 1.0)},
        "severity_relativities": {"vehicle_class": VEHICLE_CLASSES},
        "mean_report_delay_days": dict(zip(COVERAGES, REPORT_DELAY_DAYS, strict=True)),
        "large_losses": {"share_of_liability_claims": LARGE_SHARE, "from": LARGE_FROM, "pareto_index": LARGE_INDEX},
    }
