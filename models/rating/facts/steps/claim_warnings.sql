with years as (
    select coverage, year, sum(reported_exposure) as exposure, sum(claim_count) as claims from {{ ref('ratehouse', 'cell_years') }}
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
    left join (select distinct coverage from {{ ref('ratehouse', 'claim_costs') }} where settlement_date is not null) as settled on costs.coverage = settled.coverage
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

select 'year_without_claims' as warning, coverage || ' ' || cast(min(year) as string) as subject,
    'There is exposure and no claim for ' || {{ coverage_name() }} || ' in ' || {{ joined_texts('cast(year as string)') }}
    || '. If those claims are missing, export them, or list the years in exclusions. Otherwise the tariff and the indication are too low.' as message
from runs
where claims = 0 and all_claims > 0
group by coverage, run, all_claims
having power(greatest(1 - sum(share), 0), all_claims) < 0.007
union all
select 'claims_without_exposure' as warning, coverage as subject,
    'In ' || {{ coverage_name() }} || ', ' || {{ counted('claims', 'claim') }} || case when claims = 1 then ' is' else ' are' end
    || ' on risks with no exposure. They raise the price of their own levels, or of all where a level has no exposure at all. If the exposure is missing, add it.' as message
from idle
union all
select 'open_claims' as warning, coverage as subject,
    'In ' || {{ coverage_name() }} || ', ' || {{ percent('share') }} || ' of the claims are open'
    || case when unvalued > 0 then ', and ' || {{ whole('unvalued') }} || ' of them have no amount yet' else '' end
    || '. They are taken at their estimates, so if those run low, so does the price. Give movements or a loss run to allow for that.' as message
from open_claims
where greatest(share, cost_share) >= 0.05
