"""The reserving methods that read several measures of the same claims, as rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import NORMAL_95, Flags, Floats, divide, first_reason
from ratehouse_udfs.functions.reserve_rows import NO_ERROR, NO_LINK_RATIO, parameter_rows, reserve_rows
from ratehouse_udfs.functions.table_function import Block, Result, only_where
from ratehouse_udfs.functions.triangle_rows import Batch
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.reserving.berquist_sherman import at_present_case_reserves, at_present_settlement_rates
from ratehouse_udfs.reserving.blend import blend
from ratehouse_udfs.reserving.case_outstanding import case_outstanding
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.drift import yearly_drift
from ratehouse_udfs.reserving.frequency_severity import frequency_severity
from ratehouse_udfs.reserving.munich import munich
from ratehouse_udfs.reserving.triangles import Triangles
from ratehouse_udfs.words import listed


def munich_rows(batch: Batch, options: Options) -> Iterator[Result]:
    found, is_paid = munich(batch.sibling("paid"), batch.sibling("incurred")), batch.measure != "incurred"
    ultimates = found.paid_ultimates if is_paid else found.incurred_ultimates
    yield from _rows(batch, "munich", ultimates, ["paid", "incurred"], "too_few_link_ratios")
    yield from parameter_rows(batch, "munich", correlation=found.correlations[not is_paid])


def restated_case_rows(batch: Batch, options: Options) -> Iterator[Result]:
    method, needs = "berquist_sherman_case", ["paid", "incurred", "reported_count", "closed_count"]
    paid, reported, closed = (batch.sibling(name).triangles for name in ("paid", "reported_count", "closed_count"))
    trend = np.expm1(yearly_drift(paid, divide(paid.cumulative, closed.cumulative), closed.cumulative)[0])
    if options.get("case_reserve_trend") is not None:
        trend = np.full(len(trend), options["case_reserve_trend"])
    restated = at_present_case_reserves(
        batch.triangles, paid.cumulative, reported.cumulative - closed.cumulative, trend
    )
    ultimates = _ultimates(batch, restated) + 0 * trend[:, None]
    yield from _rows(batch, method, ultimates, needs, "no_case_reserve_trend")
    yield from parameter_rows(batch, method, trend=np.where(_lacks(batch, needs), np.nan, trend))


def restated_settlement_rows(batch: Batch, options: Options) -> Iterator[Result]:
    reported, closed = batch.sibling("reported_count"), batch.sibling("closed_count").triangles.cumulative
    # The shares of claims closed are those of whole periods.
    counts = (reported.triangles.latest + reported.reserves) / reported.earned_share
    ultimates = _ultimates(batch, at_present_settlement_rates(batch.triangles, closed, counts))
    return _rows(
        batch, "berquist_sherman_settlement", ultimates, ["paid", "reported_count", "closed_count"], "lone_diagonal"
    )


def case_outstanding_rows(batch: Batch, options: Options) -> Iterator[Result]:
    incurred = batch.sibling("incurred")
    payments, left = case_outstanding(batch.fit, incurred)
    ultimates = (batch.triangles.latest + payments + left) * incurred.factors[:, -1:]
    return _rows(batch, "case_outstanding", ultimates, ["paid", "incurred"], "no_shared_link_ratio", payments)


def frequency_severity_rows(batch: Batch, options: Options) -> Iterator[Result]:
    counted = "reported_count" if batch.measure == "incurred" else "closed_count"
    ultimates = frequency_severity(
        batch.fit, batch.sibling(counted).triangles.cumulative, batch.sibling("reported_count")
    )
    needs = list(dict.fromkeys([batch.measure or "paid", "reported_count", counted]))
    return _rows(batch, "frequency_severity", ultimates, needs, "origin_without_claims")


def blend_rows(batch: Batch, options: Options) -> Iterator[Result]:
    premium = batch.given("premium", np.nan, by_origin=True)
    found = blend(batch.fit, batch.sibling("incurred"), premium)
    (low, high), has_premium = found.interval, (premium > 0).any(axis=1)
    note = first_reason(
        (np.isnan(found.reserves).any(axis=1), NO_LINK_RATIO),
        (np.isnan(low), noted("no_interval")),
        (
            ~found.is_paired & ~has_premium,
            noted("from_paid"),
        ),
        (~found.is_paired, noted("from_paid_and_premium")),
        (~has_premium, noted("from_paid_and_incurred")),
    )
    total = {"percentile_05": low, "percentile_95": high, "standard_error": (high - low) / (2 * NORMAL_95)}
    total |= {"reserve_to_last_age": found.to_last_age.sum(axis=1), "note": note}
    yield from reserve_rows(batch, "blend", found.reserves, {}, total)
    place: Block = {"group": batch.groups[:, None], "origin_month": batch.triangles.origins}
    for name, reserves in found.parts.items():
        block = place | {"part": name, "reserve": reserves, "weight": found.weights[name]}
        yield "blend_parts", only_where(~np.isnan(reserves), block)
    block = place | {"part": "after_last_age", "reserve": found.after_last_age, "weight": 1.0}
    yield "blend_parts", only_where(np.abs(found.after_last_age) > 1e-9 * np.abs(batch.triangles.latest), block)


def _ultimates(batch: Batch, restated: Triangles) -> Floats:
    """Factors picked by hand were picked for the triangle as it stands."""
    return restated.latest + chain_ladder(restated, replace(batch.fit.choices, selected_factors=np.nan)).reserves


def _lacks(batch: Batch, measures: list[str]) -> Flags:
    return np.any([np.isnan(batch.sibling(name).triangles.latest).any(axis=1) for name in measures], axis=0)


def _rows(
    batch: Batch, method: str, ultimates: Floats, needs: list[str], otherwise: str, to_last_age: Floats | None = None
) -> Iterator[Result]:
    """`otherwise` is the code of the note where no other cause explains a missing reserve."""
    lacks = _lacks(batch, needs)
    reserves = np.where(lacks[:, None], np.nan, ultimates - batch.triangles.latest)
    note = first_reason(
        (lacks, noted("needs_triangles", measures=listed(needs))),
        (np.isfinite(reserves).all(axis=1), NO_ERROR),
        (np.isnan(batch.fit.reserves).any(axis=1), NO_LINK_RATIO),
        (True, noted(otherwise)),
    )
    total = {"note": note} | ({} if to_last_age is None else {"reserve_to_last_age": to_last_age.sum(axis=1)})
    return reserve_rows(batch, method, reserves, {}, total)
