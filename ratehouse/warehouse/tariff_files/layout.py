"""What a tariff file holds, and its JSON Schema."""

from dataclasses import dataclass
from typing import Any

from ratehouse.warehouse import PREFIXES

FORMAT, FORMAT_VERSION = "ratehouse-tariff", 1
TOLERANCE = 1e-9
TESTED = ("prior_frequency", "coefficient", "pure_premium", "commercial_premium", "total_premium")
JSON_TYPES = {"text": "string", "date": "string", "double": "number", "bigint": "integer", "boolean": "boolean"}


@dataclass(frozen=True)
class Table:
    about: str
    fields: str
    """Each is a name, and then its type unless that is `double`."""

    @property
    def columns(self) -> dict[str, str]:
        return {name: kind or "double" for name, _, kind in (each.partition(":") for each in self.fields.split())}


SIDE = ("factor:text", "level:text", "lower_bound", "upper_bound", "position:bigint")
SIDES = " ".join(prefix + field for prefix in PREFIXES for field in SIDE)
# These set the price.
PRICING = {
    "factors": Table(
        "The factors that the price depends on. A number outside the usual ones is priced, and flagged.",
        "factor:text fitted_range:text least_usual most_usual",
    ),
    "coverages": Table(
        "The base rates, the rules of experience rating and the loadings of each coverage.",
        """coverage:text tariff_year:bigint effective_date:date base_frequency base_premium excess_load frequency_trend
        trend credibility_method:text balance coefficient_floor coefficient_cap rates_counts:bigint k collective
        discount power pivot_frequency rates_costs:bigint severity_k severity_collective last_year:bigint
        history_years:bigint basis:text selected_floor selected_cap adds_loadings:bigint edit_balance rate_level safety
        fixed_cost variable_cost commission profit minimum_premium fee tax""",
    ),
    "code_mappings": Table("Codes that stand for other values.", "column_name:text code:text value:text"),
    "derived_factors": Table(
        "Factors that are worked out from other columns.", "factor:text function:text column_name:text argument:text"
    ),
    "surcharges": Table("Surcharges for numbers under a bound.", "column_name:text below surcharge reason:text"),
    "levels": Table(
        "The level that a name, or else a range of numbers, leads to.",
        "factor:text name:text lower_bound upper_bound level:text",
    ),
    "rate_tables": Table(
        "The technical relativities.",
        f"coverage:text target:text term:text {SIDES} relativity excess_relativity exposure latitude longitude",
    ),
    "selected_rates": Table(
        "The relativities that are sold, beside the technical ones.",
        f"coverage:text term:text {SIDES} relativity technical_relativity exposure reason:text",
    ),
    "late_reports": Table("How much a past year's claims are still to grow.", "coverage:text year:bigint count_factor"),
    "classes": Table("The estimate of each of Jewell's classes.", "coverage:text class:text estimate"),
}
# These serve explanations, monitoring and the next fit, and move no price.
RECORDS = {
    "applied_edits": Table(
        "What each edit did to each row.",
        f"coverage:text edit:bigint action:text value term:text {SIDES} multiplier reason:text",
    ),
    "settings": Table("The settings that later records are read with.", "name:text value:text"),
    "factor_levels": Table(
        "How the book's values became levels. Of the numbers in a step, it keeps the first.",
        "factor:text value:text level:text band:text lower_bound treatment:text exposure",
    ),
    "base_rates": Table(
        "The base rates before experience and loadings.",
        """coverage:text base_frequency base_severity base_premium excess_load frequency_trend frequency_season
        severity_season""",
    ),
    "book_summary": Table("The totals of the book.", "coverage:text claim_count:bigint frequency cost_dispersion"),
    "actual_vs_expected": Table(
        "The totals of each level, over all years.",
        """coverage:text factor:text level:text exposure ultimate_count expected_count ultimate_capped_cost
        expected_cost""",
    ),
    "year_development": Table(
        "The development and the index of each year.",
        "coverage:text year:bigint cost_factor index_factor is_developed:boolean late_report_factor growth_factor",
    ),
    "development_factors": Table("The tails of the triangles.", "triangle:text factor"),
    "seasonal_pattern": Table("The seasons.", "coverage:text month:bigint frequency severity"),
    "report_months": Table(
        "The claims that were so many months old, and those that were reported so many months late.",
        "coverage:text measure:text months:bigint of_age of_delay",
    ),
}
# Rows of text, as the assumptions of these names have them.
ASSUMPTIONS = ["inflation_indices", "large_loss_thresholds", "cost_routing", "factor_bands", "level_groups"]
ASSUMPTIONS += ["factor_rules", "vehicle_types"]
TABLES = PRICING | RECORDS


def schema() -> dict[str, Any]:
    def listing(about: str, **fields: Any) -> dict[str, Any]:
        return {"description": about, "type": "array", "items": {"type": "object", **fields}}

    day, texts = {"type": "string", "format": "date"}, {"additionalProperties": {"type": "string"}}
    figures = {"coverage": {"type": "string"}} | {name: {"type": "number"} for name in TESTED}
    quote = {
        "rows": listing("The rows of one prospect.", additionalProperties={"type": ["string", "number"]}),
        "prices": listing("Its price in each coverage.", properties=figures, required=["coverage"]),
        "refused": {"description": "The field that it must be refused for.", "type": "string"},
    }
    properties = {
        "format": {"const": FORMAT},
        "format_version": {"const": FORMAT_VERSION},
        "hash": {
            "description": "The SHA-256 of everything else, written as RFC 8785 says.",
            "type": "string",
            "pattern": "^[0-9a-f]{64}$",
        },
        "effective_date": {"description": "The first day of the rates.", **day},
        "valuation_date": {"description": "The last day of the experience behind them.", **day},
        **{
            name: listing(
                table.about,
                properties={column: {"type": JSON_TYPES[kind]} for column, kind in table.columns.items()},
                required=list(table.columns)[:1],
                additionalProperties=False,
            )
            for name, table in TABLES.items()
        },
        **{name: listing(f"The assumption {name}, for monitoring.", **texts) for name in ASSUMPTIONS},
        "test_quotes": listing(
            f"Made-up prospects. A pricer is right if it gives their figures to a share of {TOLERANCE:g}.",
            properties=quote,
            required=["rows"],
            oneOf=[{"required": ["prices"]}, {"required": ["refused"]}],
        ),
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A Ratehouse tariff",
        "description": "A field that is empty is left out of its row.",
        "type": "object",
        "properties": properties,
        "required": list(properties),
        "additionalProperties": False,
    }
