with years as (
    select coverage, year, sum(reported_exposure) as exposure, sum(claim_count) as claims
    from {{ ref('ratehouse', 'cell_years') }}
    group by coverage, year
    having sum(reported_exposure) > 0
),

-- Years in a row without claims are judged together, against the years that have some.
runs as (
    select
        *,
        sum(claims) over (partition by coverage order by year) as run,
        sum(claims) over (partition by coverage) as all_claims,
        exposure / sum(exposure) over (partition by coverage) as share
    from years
),

seasoned as (
    select
        years.coverage,
        years.year,
        sum(years.exposure * seasons.count_weight) as exposure,
        -- A year that the valuation date cuts short is compared as if it were whole.
        sum(years.exposure)
        / min(
            case when years.year = book.valuation_year then dayofyear(book.valuation_date) / 365 else 1 end
        ) as full_year_exposure,
        sum(years.ultimate_count) as claims
    from {{ ref('ratehouse', 'cell_years') }} as years
    cross join {{ ref('ratehouse', 'book') }} as book
    inner join {{ season_years() }} as seasons on {{ same('years', 'seasons', ['coverage', 'year']) }}
    group by years.coverage, years.year
    having sum(years.exposure) > 0
),

changes as (
    select
        later.coverage,
        later.year,
        {{ ratio('later.full_year_exposure', 'earlier.full_year_exposure') }} - 1 as exposure_change,
        later.claims,
        later.exposure * {{ ratio('earlier.claims', 'earlier.exposure') }} as expected,
        earlier.claims as earlier_claims
    from seasoned as later
    inner join seasoned as earlier on later.coverage = earlier.coverage and later.year = earlier.year + 1
),

idle as (
    select coverage, sum(claim_count * risks) as claims from {{ ref('ratehouse', 'count_histogram') }}
    where exposure = 0 and claim_count > 0
    group by coverage
),

costs as (
    select
        costs.cost_coverage as coverage,
        costs.capped_cost,
        coalesce(claims.status = 'open', claims.settlement_date is null and settled.coverage is not null) as is_open
    from {{ ref('ratehouse', 'claim_costs') }} as costs
    inner join {{ ref('ratehouse', 'checked_claims') }} as claims on costs.row_number = claims.row_number
    left join (
        select distinct coverage from {{ ref('ratehouse', 'claim_costs') }} where settlement_date is not null
    ) as settled
        on costs.coverage = settled.coverage
    where costs.input = 'claims' and costs.fate = 'used' and costs.risk_id is not null
),

open_claims as (
    select
        coverage,
        {{ ratio('sum(case when is_open then capped_cost end)', 'sum(capped_cost)') }} as cost_share,
        count(*) filter (where is_open) / count(*) as share,
        count(*) filter (where is_open and capped_cost = 0) as unvalued
    from costs
    where coverage not in (
        select grown.coverage from {{ ref('ratehouse', 'claim_events') }} as grown
        where grown.measure = 'capped_incurred' and {{ setting('develop_known_claims') }}
    )
    group by coverage
)

select {{ note('exposure_jump', coverage='coverage', year='year', change='exposure_change') }} as note from changes
where abs(exposure_change) > 0.3
union all
select {{ note('frequency_jump', coverage='coverage', year='year', change='claims / expected - 1') }} as note
from changes
where
    expected > 0 and abs(claims - expected)
    > greatest(0.15 * expected, 3 * sqrt(expected + {{ ratio('expected * expected', 'earlier_claims') }}))
union all
select {{ note(
    'year_without_claims', coverage='coverage', year='min(year)', years=joined_texts('cast(year as string)')
) }} as note
from runs
where claims = 0 and all_claims > 0
group by coverage, run, all_claims
having power(greatest(1 - sum(share), 0), all_claims) < 0.007
union all
select {{ note('claims_without_exposure', coverage='coverage', claims='claims') }} as note from idle
union all
select {{ note(
    'open_claims', coverage='coverage', share='share', unvalued=note_if('unvalued > 0', 'unvalued', claims='unvalued')
) }} as note
from open_claims
where greatest(share, cost_share) >= 0.05
