-- Each known claim, with the risk that it counts in and the risk that bears its cost.
{%- set contract_year = ['contract_id', 'coverage', 'year'] %}

with later_movements as (
    select
        movements.claim_row,
        sum(movements.paid + movements.reserve_change) as amount
    from {{ ref('ratehouse', 'checked_movements') }} as movements
    cross join {{ ref('ratehouse', 'book') }} as book
    where movements.reason is null and movements.movement_date > book.valuation_date
    group by movements.claim_row
),

pooled as (
    select distinct {{ contract_year | join(', ') }} from {{ ref('ratehouse', 'claim_covers') }}
    where covered_by = 'contract'
),

known as (
    select
        claims.*,
        covers.year,
        case
            when covers.covered_by = 'vehicle' and pooled.contract_id is null then claims.vehicle_id
            when covers.covered_by is not null then ''
        end as risk_id,
        claims.status = 'closed_without_payment' and coalesce(histories.net_cost, 0) = 0
        and (later.claim_row is not null or coalesce(claims.settlement_date <= book.valuation_date, true)) as is_nil,
        coalesce(later.amount, 0) as later_amount,
        histories.net_cost as summed_cost,
        case when claims.settlement_date <= book.valuation_date then claims.settlement_date end as settled
    from {{ ref('ratehouse', 'checked_claims') }} as claims
    inner join {{ ref('ratehouse', 'claim_covers') }} as covers on claims.row_number = covers.row_number
    cross join {{ ref('ratehouse', 'book') }} as book
    left join pooled on {{ same('covers', 'pooled', contract_year) }}
    left join later_movements as later on claims.row_number = later.claim_row
    left join {{ ref('ratehouse', 'claim_histories') }} as histories on claims.row_number = histories.row_number
),

claims as (
    select
        'claims' as input,
        row_number, claim_id, contract_id, vehicle_id, coverage, year, risk_id, occurrence_date, report_date,
        settled as settlement_date, liability, nature,
        cast(1 as bigint) as claims,
        coalesce(is_nil, false) or coalesce(liability > 0, true) as counts_in_frequency,
        coalesce(
            summed_cost,
            case when is_nil then 0 when flat_rate then coalesce(amount, 0) else coalesce(amount, 0) - recovery end
            - later_amount
        ) as net_cost
    from known
    union all
    select
        'policies' as input,
        row_number, null as claim_id, contract_id, vehicle_id, coverage, year, risk_id, null as occurrence_date,
        null as report_date, null as settlement_date, null as liability, null as nature,
        claim_count as claims,
        claim_count > 0 as counts_in_frequency,
        coalesce(claim_amount, 0) as net_cost
    from {{ ref('ratehouse', 'situation_years') }}
    where
        holds_claims and (claim_count > 0 or claim_amount <> 0)
        and (select book.claims_on_rows from {{ ref('ratehouse', 'book') }} as book)
),

excluded as (
    select {{ listed(contract_year) }}risk_id, exclusion from {{ ref('ratehouse', 'risks') }}
    where exclusion is not null
),

routed as (
    select
        claims.*,
        excluded.exclusion,
        routing.cost_coverage as wanted_coverage
    from claims
    left join excluded on {{ same('claims', 'excluded', contract_year + ['risk_id']) }}
    left join {{ assumption('cost_routing') }} as routing on {{ same('claims', 'routing', ['coverage', 'nature']) }}
),

hosts as (
    select risks.contract_id, risks.coverage, risks.year, risks.risk_id, risks.exposure
    from {{ ref('ratehouse', 'risks') }} as risks
    semi join routed
        on {{ same('routed', 'risks', ['contract_id', 'year']) }} and routed.wanted_coverage = risks.coverage
    where risks.exclusion is null and {{ 'true' if assumption_rows('cost_routing') else 'false' }}
),

largest_hosts as (
    select {{ listed(contract_year) }}max_by(risk_id, {{ ranking(['round(exposure, 9)', 'risk_id']) }}) as risk_id
    from hosts
    group by {{ contract_year | join(', ') }}
)

select
    routed.input,
    routed.row_number,
    routed.claim_id,
    routed.contract_id,
    routed.vehicle_id,
    routed.coverage,
    coalesce(largest_hosts.coverage, routed.coverage) as cost_coverage,
    routed.year,
    routed.risk_id,
    coalesce(hosts.risk_id, largest_hosts.risk_id, routed.risk_id) as cost_risk_id,
    routed.occurrence_date,
    routed.report_date,
    routed.settlement_date,
    routed.liability,
    routed.claims,
    routed.counts_in_frequency,
    routed.net_cost,
    case
        when routed.risk_id is null and book.policy_rows > 0 then 'rejected'
        when routed.exclusion is not null then 'excluded'
        else 'used'
    end as fate,
    routed.exclusion
from routed
cross join {{ ref('ratehouse', 'book') }} as book
left join largest_hosts
    on
        {{ same('routed', 'largest_hosts', ['contract_id', 'year']) }}
        and routed.wanted_coverage = largest_hosts.coverage
left join hosts
    on {{ same('routed', 'hosts', ['contract_id', 'year', 'risk_id']) }} and routed.wanted_coverage = hosts.coverage
