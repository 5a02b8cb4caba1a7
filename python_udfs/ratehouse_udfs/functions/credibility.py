"""Credibility. A group is a coverage: sums by contract, and for forecasts a bounded sample of contract-years."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from ratehouse_udfs.arrays import Flags
from ratehouse_udfs.credibility import conjugate, formulas
from ratehouse_udfs.credibility.balance import balancing_factor
from ratehouse_udfs.credibility.buhlmann_straub import Experience, Structure, buhlmann_straub
from ratehouse_udfs.credibility.forecasting import Panel, Rule, best_dynamic_rule
from ratehouse_udfs.credibility.jewell import jewell
from ratehouse_udfs.credibility.poisson_gamma import gamma_shape
from ratehouse_udfs.functions.table_function import Block, Result, Rows, fit_function, table_function, typed
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options

BASES = {
    "buhlmann": "equal",
    "buhlmann_straub": "frequency",
    "buhlmann_straub_relative": "relative",
    "severity": "severity",
}
CONJUGATE_MODELS: dict[str, tuple[type[conjugate.Conjugate], str]] = {
    "poisson_gamma": (conjugate.PoissonGamma, "frequency"),
    "binomial_beta": (conjugate.BinomialBeta, "any_claim"),
    "gamma_gamma": (conjugate.GammaGamma, "average_cost"),
    "normal_normal": (conjugate.NormalNormal, "annual_cost"),
}
NO_DIFFERENCE = noted("no_difference")
POISSON_VARIANCE = noted("poisson_variance")
CREDIBILITY_TABLES = {
    "parameters": typed(
        string="method estimator note",
        double="collective within_variance between_variance between_classes k discount power pivot_frequency",
        boolean="converged",
    ),
    "classes": typed(
        string="method estimator class",
        double="collective within_variance between_variance between_classes weight observed z premium",
        boolean="converged",
    ),
    "formulas": typed(string="formula note", double="intercept slope r_squared"),
    "comparisons": typed(
        string="method reason reason_code", bigint="parameters forecasts", double="deviance score", boolean="selected"
    ),
    "known_shapes": typed(bigint="year", double="k"),
}


def _experience(contracts: Rows, basis: str) -> tuple[Experience, Flags]:
    sums = [contracts[f"{basis}_{name}"].astype(float) for name in ("periods", "weight", "total", "squares")]
    has_weight = sums[1] > 0
    return Experience(*(each[has_weight] for each in sums)), has_weight


def _within_variance(experience: Experience, basis: str) -> tuple[float, str | None]:
    if np.isfinite(experience.within_variance):
        return experience.within_variance, None
    if basis in ("equal", "frequency", "relative"):
        return experience.mean, POISSON_VARIANCE
    return np.nan, noted("one_year_each")


@fit_function(CREDIBILITY_TABLES)
def fit_credibility(contracts: Rows, sample: Rows, options: Options) -> Iterator[Result]:
    if not len(contracts) or not contracts["relative_total"].any():
        return
    structures = {}
    for method, basis in BASES.items():
        experience, _ = _experience(contracts, basis)
        if experience.totals.sum() > 0:
            within, note = _within_variance(experience, basis)
            structure = structures[method] = buhlmann_straub(experience, within)
            note = note or (None if structure.between_variance else NO_DIFFERENCE)
            yield "parameters", {"method": method, **asdict(structure), "k": structure.k, "note": note}
    yield from _jewell_rows(contracts, options)
    yield from _formula_rows(_experience(contracts, "frequency")[0], structures["buhlmann_straub"], options)

    relative, _ = _experience(contracts, "relative")
    shape, straub = gamma_shape(relative.totals, relative.weights), structures["buhlmann_straub_relative"]
    gamma = {
        "collective": 1,
        "within_variance": 1,
        "between_variance": np.nan_to_num(1 / shape),
        "k": shape,
    }
    yield "parameters", gamma | {"method": "poisson_gamma", "note": None if np.isfinite(shape) else NO_DIFFERENCE}

    rules = {
        "none": Rule(),
        "poisson_gamma": Rule(np.nan_to_num(shape, nan=np.inf)),
        "buhlmann_straub_relative": Rule(np.nan_to_num(straub.k, nan=np.inf), straub.collective),
    }
    panel = _panel(sample, "expected_count")
    if panel and panel.claims.any():
        rule = rules["poisson_gamma_dynamic"] = best_dynamic_rule(panel, np.nan_to_num(shape, nan=100))
        dynamic = {
            "k": rule.k,
            "between_variance": 1 / rule.k,
            "discount": rule.discount,
            "power": rule.power,
            "pivot_frequency": panel.pivot,
        }
        yield "parameters", gamma | {"method": "poisson_gamma_dynamic"} | dynamic
    yield from _comparison_rows(panel, rules, options["credibility_method"])
    if known := _panel(sample, "known_expected_count"):
        for year in range(known.first_year + 1, int(sample["year"].max()) + 2):
            yield "known_shapes", {"year": year, "k": gamma_shape(*known.totals_before(year))}


def _panel(sample: Rows, expected: str) -> Panel | None:
    if not len(sample) or not (keep := sample[expected] > 0).any():
        return None
    columns = (sample[name][keep].astype(float) for name in ("reported_exposure", expected, "claim_count"))
    return Panel(sample.coded("contract_id")[1][keep], sample["year"][keep], *columns)


def _comparison_rows(panel: Panel | None, rules: dict[str, Rule], forced: str) -> Iterator[Result]:
    """The lowest deviance wins, after a charge for each parameter as in AIC."""
    parameters = {"none": 0, "poisson_gamma": 1, "buhlmann_straub_relative": 2, "poisson_gamma_dynamic": 3}
    rows: dict[str, Block] = {method: {"parameters": parameters[method]} for method in rules}
    selected, reason = "poisson_gamma", noted("nothing_to_forecast")
    if panel and panel.claims.any():
        dispersion = min(panel.pearson(rule) for rule in rules.values())
        for method, row in rows.items():
            deviance = panel.deviance(rules[method])
            row |= {
                "deviance": deviance,
                "score": deviance + 2 * dispersion * parameters[method],
                "forecasts": len(panel.claims),
            }
        selected = min(rows, key=lambda method: round(rows[method]["score"], 5))
        reason = noted("best_forecasts")
    if forced in (*rules, "jewell"):
        selected, reason = forced, noted("forced")
    rows.setdefault(selected, {})
    for method, row in rows.items():
        yield (
            "comparisons",
            {
                "method": method,
                **row,
                "selected": method == selected,
                "reason": reason if method == selected else None,
            },
        )


def _jewell_rows(contracts: Rows, options: Options) -> Iterator[Result]:
    experience, has_weight = _experience(contracts, options["jewell_basis"])
    names, codes = contracts.coded("class")
    used, codes = np.unique(codes[has_weight], return_inverse=True)
    within, note = _within_variance(experience, options["jewell_basis"])
    for estimator in ("buhlmann_gisler", "ohlsson", "iterative"):
        fit = jewell(experience, codes, estimator, within)
        structure = Structure(fit.collective, within, fit.between_contracts)
        row = {
            "method": "jewell",
            "estimator": estimator,
            **asdict(structure),
            "between_classes": fit.between_classes,
            "converged": fit.converged,
        }
        if estimator == options["jewell_estimator"]:
            yield (
                "parameters",
                {
                    **row,
                    "k": structure.k,
                    "note": note or (None if fit.between_contracts else NO_DIFFERENCE),
                },
            )
        by_class = {"class": names[used], "observed": fit.class_means, "z": fit.class_z, "premium": fit.class_premiums}
        yield "classes", {**row, **by_class, "weight": np.bincount(codes, experience.weights)}


def _formula_rows(experience: Experience, structure: Structure, options: Options) -> Iterator[Result]:
    weights, z = experience.weights, structure.z(experience.weights)
    note = None if np.ptp(z) > 1e-9 else noted("one_z")
    for formula, x in (("logarithm", np.log(weights)), ("square_root", np.sqrt(weights))):
        line = dict(zip(("intercept", "slope", "r_squared"), formulas.explicit_formula(x, z), strict=True))
        yield "formulas", {"formula": formula, **line, "note": note}
    older = formulas.square_root_rule(
        weights / experience.periods, options["no_credibility_vehicles"], options["full_credibility_vehicles"]
    )
    yield "formulas", {"formula": "square_root_rule", "r_squared": formulas.r_squared(z, older), "note": note}


@table_function(string="model contract_id", double="weight observed prior premium")
def bayes_premiums(contracts: Rows, options: Options) -> Iterator[Block]:
    for model, (family, basis) in CONJUGATE_MODELS.items() if len(contracts) else []:
        experience, has_weight = _experience(contracts, basis)
        if experience.totals.sum() > 0:
            structure = buhlmann_straub(experience, experience.mean if model == "poisson_gamma" else None)
            premium = (
                family.matching(structure).premium(experience.totals, experience.weights) if structure.k > 0 else None
            )
            yield {
                "model": model,
                "contract_id": contracts.members.field("contract_id").filter(has_weight),
                "weight": experience.weights,
                "observed": experience.means,
                "prior": structure.collective,
                "premium": structure.collective if premium is None else premium,
            }


@table_function(double="balance")
def coefficient_balance(contracts: Rows, options: Options) -> Iterator[Block]:
    floor, cap = options["coefficient_floor"] or 0, options["coefficient_cap"] or np.inf
    # A contract may have a lower cap of its own.
    caps = np.fmin(contracts["cap"], cap) if "cap" in contracts else cap
    yield {"balance": balancing_factor(contracts["coefficient"], contracts["weight"], floor, caps)}
