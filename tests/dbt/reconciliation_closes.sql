-- Within each input, and against the tables that the rows went to.
with claims as (
    select
        coalesce(sum(net_cost), 0) as cost, coalesce(sum(abs(net_cost)), 0) as size,
        {{ total('case when counts_in_frequency then claims end') }} as claims
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used' and risk_id is not null
),

years as (
    select coalesce(sum(claim_cost), 0) as cost, {{ total('claim_count') }} as claims
    from {{ ref('ratehouse', 'contract_years') }}
)

select input from {{ ref('ratehouse', 'reconciliation') }}
where abs(received - used - excluded - rejected) > 0.005 + 1e-9 * (abs(used) + abs(excluded) + abs(rejected))
union all
select input from {{ ref('ratehouse', 'reconciliation') }} as totals
where
    measure = 'rows'
    and rejected <> (
        select count(*) from {{ ref('ratehouse', 'rejected_rows') }} as listed where listed.input = totals.input
    )
union all
select input from {{ ref('ratehouse', 'reconciliation') }}
where measure = 'rows' and input = 'claims' and used <> (
    select count(*) from {{ ref('ratehouse', 'claim_costs') }} as costs
    left join {{ ref('ratehouse', 'claim_histories') }} as histories on costs.row_number = histories.claim_row
    where costs.fate = 'used' and costs.input = 'claims' and coalesce(histories.is_known, true)
)
union all
select 'premium_years' as input
from (
    select
        *,
        sum(written_premium - earned_premium) over (partition by coverage order by year) as balance,
        sum(earned_premium) over (partition by coverage) as all_earned,
        0.005 + 1e-9 * sum(abs(written_premium)) over (partition by coverage) as rounding
    from {{ ref('ratehouse', 'premium_years') }}
) as premiums
left join (
    select *, sum(earned_premium) over (partition by coverage) as all_earned
    from {{ ref('ratehouse', 'coverage_years') }}
) as risks
    on {{ same('premiums', 'risks', ['coverage', 'year']) }}
where abs(premiums.balance - premiums.unearned_premium) > premiums.rounding 
    -- A row that carries its own claims has all its premium in one year.
    {% set earned = 'all_earned' if has_dated_row_claims() else 'earned_premium' -%}
    or abs(premiums.{{ earned }} - coalesce(risks.{{ earned }}, 0)) > premiums.rounding
union all
select 'contract_years' as input from claims
cross join years
where claims.claims <> years.claims or abs(claims.cost - years.cost) > 0.005 + 1e-9 * claims.size
