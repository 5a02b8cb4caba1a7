"""Made-up books with little noise, and ways to read their prices."""

import json

import numpy as np
import pandas as pd
from scipy import stats

from ratehouse_udfs.notes import said
from tests.books import CASES

KNOWN = CASES / "known"
YEARS = (2021, 2022, 2023)
WHOLE_YEARS = "valuation_date=2023-12-31"
ZONES_BOOK = ["--policies", KNOWN / "zones/policies.csv.gz", "--claims", KNOWN / "zones/claims.csv.gz"]
ZONES_BOOK += ["--assumptions", KNOWN / "zones/assumptions", "--factors", "zone", "--set", WHOLE_YEARS]


def known(name):
    """The inputs and assumptions of a folder of `known/`, as the fixture `modelled` takes them."""
    folder = KNOWN / name
    assumptions = {path.stem: path.read_text() for path in folder.glob("assumptions/*.csv")}
    return {path.name.split(".")[0]: path for path in folder.glob("*.csv*")} | {"assumptions": assumptions}


def costs(count, mean=1000.0):
    """The quantiles of a gamma law, in an order that has nothing to do with their size, with exactly that mean."""
    drawn = stats.gamma.ppf((np.arange(count) + 0.5) / count, 2)
    return np.random.default_rng(count).permutation(drawn * mean / drawn.mean()) if count else drawn


def group(name, size=2000, claims=200, mean=1000.0, years=YEARS, **columns):
    """A year's contracts for each year, and claims spread evenly over them and over the days."""
    policies, claimed = [], []
    for year in years:
        ids = np.char.add(f"{name}-{year}-", np.arange(size).astype(str))
        dates = {"start_date": pd.Timestamp(year, 1, 1), "end_date": pd.Timestamp(year, 12, 31)}
        policies.append(pd.DataFrame({"contract_id": ids, **dates, "premium": 150.0, **columns}))
        occurred = dates["start_date"] + pd.to_timedelta(np.arange(claims) * 365 // max(claims, 1), "D")
        facts = {"occurrence_date": occurred, "report_date": occurred, "amount": costs(claims, mean)}
        claimed.append(pd.DataFrame({"contract_id": ids[:claims], **facts, "status": "closed", "liability": 1.0}))
    return pd.concat(policies, ignore_index=True), pd.concat(claimed, ignore_index=True)


def book_of(*groups):
    policies, claims = (pd.concat(each, ignore_index=True) for each in zip(*groups, strict=True))
    return {"policies": policies, "claims": claims}


def prices(models, by="zone", where=""):
    return dict(
        models.rows("tariff_cells", f"{by}, sum(exposure * pure_premium) / sum(exposure)", f"{where} group by 1")
    )


def quoted(models, *lines, column="pure_premium"):
    """Through the stored macro."""
    models.run_hook("store_quote_macro", "tariff_terms")
    query = f"select contract_id, {column} from main_internal.quote(?)"
    return dict(models.connection.execute(query, [json.dumps(lines)]).fetchall())


def worded(models, name, column="note"):
    """The notes that a step wrote as codes and figures."""
    return [said(each) for (each,) in models.rows(name, column) if each]


def notes(models, name="price_notes"):
    if name == "quality_warnings":
        return " ".join(each for (each,) in models.rows(name, "message"))
    return " ".join(each.message for each in worded(models, name))


def alerts(models):
    return set(models.rows("price_checks", "factor, level", "where is_alert"))
