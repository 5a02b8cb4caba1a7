"""Bonus-malus. A group is a count law, a coverage, or a share of the contracts."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, first_reason
from ratehouse_udfs.bonus_malus import paths
from ratehouse_udfs.bonus_malus.france import french_scale
from ratehouse_udfs.bonus_malus.hunger import retentions
from ratehouse_udfs.bonus_malus.portfolio import HIGHEST_FREQUENCY, Portfolio
from ratehouse_udfs.bonus_malus.relativities import EMPTY_BELOW, LongRun, best_scale, loimaranta
from ratehouse_udfs.bonus_malus.scale import Scale, ScaleError
from ratehouse_udfs.bonus_malus.tables import bonus_malus_table
from ratehouse_udfs.count_laws.hofmann import Hofmann
from ratehouse_udfs.functions.table_function import Block, Result, Rows, fit_function, only_where, table_function, typed
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options

YEARS_FOLLOWED = 30
SCALE_TABLES = {
    "levels": typed(
        string="scale note",
        bigint="level",
        boolean="is_entry",
        double="relativity stationary_share norberg_relativity gilde_sundt_relativity plain_share "
        "plain_norberg_relativity poisson_share retention",
    ),
    "scales": typed(
        string="scale note",
        double="frequency shape mean_relativity rsap poisson_rsap loimaranta_efficiency explained_variance "
        "best_explained_variance",
    ),
    "years": typed(string="scale", bigint="year level", double="share mean_relativity"),
    "moves": typed(string="scale", bigint="level claims next_level", boolean="or_more", double="probability"),
}


@table_function(bigint="years claims", double="probability coefficient variation probability_above coefficient_above")
def bonus_malus_tables(law: Rows, options: Options) -> Iterator[Block]:
    years, most = np.arange(1.0, options["bonus_malus_years"] + 1), options["bonus_malus_claims"]
    table = bonus_malus_table(Hofmann(*(float(law[name][0]) for name in "pab")), years, most)
    yield {
        "years": years,
        "claims": np.arange(most + 1)[:, None],
        "probability": table.probabilities,
        "coefficient": table.coefficients,
        "variation": table.variation,
        "probability_above": table.probabilities_above,
        "coefficient_above": table.coefficients_above,
    }


def _scale(name: str, levels: Rows, moves: Rows) -> Scale:
    if name in ("france", "designed"):
        raise ScaleError("is a name that Ratehouse keeps for its own scale")
    own, moving = levels["scale"] == name, moves["scale"] == name
    return Scale.from_rows(
        *(levels[column][own] for column in ("level", "relativity", "is_entry")),
        *(moves[column][moving] for column in ("level", "claims", "next_level")),
    )


def _scales(levels: Rows, moves: Rows) -> dict[str, Scale]:
    return {"france": french_scale()} | {name: _scale(name, levels, moves) for name in levels.coded("scale")[0]}


@table_function(string="problem")
def scale_problems(levels: Rows, moves: Rows, options: Options) -> Iterator[Block]:
    for name in sorted({*levels["scale"], *moves["scale"]}):
        try:
            _scale(name, levels, moves)
        except ScaleError as error:
            yield {"problem": f'scale "{name}": {error}'}


@fit_function(SCALE_TABLES)
def fit_scales(book: Rows, classes: Rows, risks: Rows, levels: Rows, moves: Rows, options: Options) -> Iterator[Result]:
    frequency, shape, mu, sigma = (float(book[name].astype(float)[0]) for name in ("frequency", "shape", "mu", "sigma"))
    classes, one = classes.sorted_by("frequency"), np.ones(1)

    def portfolio(frequencies: Floats, weights: Floats) -> Portfolio:
        if len(risks):
            return Portfolio.discrete(frequencies, weights, risks["risk"], risks["share"])
        return Portfolio.gamma(frequencies, weights, shape)

    plain = portfolio(frequency * one, one)
    segmented = portfolio(classes["frequency"], classes["exposure"]) if len(classes) > 1 else plain
    typical = min(frequency, HIGHEST_FREQUENCY) * one
    for name, scale in (
        _scales(levels, moves) | {"designed": best_scale(options["designed_scale_levels"], segmented)}
    ).items():
        long_run, states = LongRun.of(scale, segmented), scale.stationary(typical)[0]
        plain_run = LongRun.of(scale, plain) if segmented is not plain else long_run
        poisson_run, level = (
            LongRun(states @ scale.to_levels, states @ scale.to_levels, 0),
            np.arange(len(scale.relativities)) + 1,
        )
        # A level's states count as often as the average driver is in them.
        mix = divide((states + EMPTY_BELOW)[:, None] * scale.to_levels, (states + EMPTY_BELOW) @ scale.to_levels)
        retention, settled = np.full(len(states), np.nan), True
        if np.isfinite(mu):
            premium = typical[0] * np.exp(mu + sigma**2 / 2) / (long_run.shares @ scale.relativities)
            retention, settled = retentions(scale, typical[0], premium, mu, sigma, options["discount_rate"])
        yield (
            "levels",
            {
                "scale": name,
                "level": level,
                "relativity": scale.relativities,
                "is_entry": level == scale.level[scale.entry] + 1,
                "stationary_share": long_run.shares,
                "norberg_relativity": long_run.norberg,
                "gilde_sundt_relativity": long_run.gilde_sundt,
                "plain_share": plain_run.shares,
                "plain_norberg_relativity": plain_run.norberg,
                "poisson_share": poisson_run.shares,
                "retention": retention @ mix,
                "note": first_reason(
                    (np.isnan(long_run.norberg), noted("empty_level")),
                    (np.isnan(mu), noted("no_retention")),
                ),
            },
        )
        yield (
            "scales",
            {
                "scale": name,
                "frequency": frequency,
                "shape": divide(1, segmented.risk_variance),
                "mean_relativity": long_run.shares @ scale.relativities,
                "rsap": long_run.rsap(scale.relativities),
                "poisson_rsap": poisson_run.rsap(scale.relativities),
                "loimaranta_efficiency": loimaranta(scale, typical)[1],
                "explained_variance": long_run.explained(scale.relativities),
                "best_explained_variance": long_run.explained(long_run.norberg),
                "note": first_reason(
                    (not segmented.risk_variance, noted("no_hidden_risk")),
                    (not settled, noted("unconverged_hunger")),
                ),
            },
        )
        yield from _movement_rows(name, scale, segmented, typical)


def _movement_rows(name: str, scale: Scale, portfolio: Portfolio, frequency: Floats) -> Iterator[Result]:
    shares = portfolio.shares @ scale.year_by_year(portfolio.frequencies, YEARS_FOLLOWED) @ scale.to_levels
    by_year = {"scale": name, "year": np.arange(YEARS_FOLLOWED + 1)[:, None], "share": shares}
    by_year |= {"level": np.arange(shares.shape[1]) + 1, "mean_relativity": (shares @ scale.relativities)[:, None]}
    yield "years", only_where(shares > 1e-6, by_year)

    # Of a level's states, the first has no clean year to its credit.
    _, state = np.unique(scale.level, return_index=True)
    claims = np.arange(scale.moves.shape[1])
    yield (
        "moves",
        {
            "scale": name,
            "level": scale.level[state, None] + 1,
            "claims": claims,
            "or_more": claims == claims[-1],
            "next_level": scale.level[scale.moves[state]] + 1,
            "probability": scale.claim_probabilities(frequency),
        },
    )


@table_function(
    string="contract_id vehicle_id scale",
    bigint="year claim_count level next_level",
    double="relativity next_relativity",
)
def scale_paths(years: Rows, levels: Rows, moves: Rows, options: Options) -> Iterator[Block]:
    years = years.sorted_by("contract_id", "vehicle_id", "year")
    contract, vehicle, claims = years.coded("contract_id")[1], years.coded("vehicle_id")[1], years["claim_count"]
    is_first = np.append(True, (np.diff(contract) != 0) | (np.diff(vehicle) != 0))
    for name, scale in _scales(levels, moves).items():
        if name == "france":
            before, after = paths.french_path(is_first, claims, years["shared_fault_count"], years["is_intensive_use"])
        else:
            before, after = paths.scale_path(scale, is_first, claims)
        yield {
            **{column: years.members.field(column) for column in ("contract_id", "vehicle_id", "year")},
            "scale": name,
            "claim_count": claims,
            "level": before + 1,
            "next_level": after + 1,
            "relativity": scale.relativities[before],
            "next_relativity": scale.relativities[after],
        }
