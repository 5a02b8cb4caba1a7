with policies as (
    select
        count(*) as policy_rows,
        min(coalesce(year(start_date), year)) as first_year,
        max(greatest(year(start_date), year(end_date), case when start_date is null then year end)) as last_year,
        count(claim_count) > 0 as has_counts,
        count(claim_amount) > 0 as has_amounts,
        count(premium) > 0 as has_premium,
        count(*) filter (where segment <> 'all') > 0 as has_segments,
        count(*) filter (where states_vehicles) > 0 as states_vehicles,
        count(*) filter (where not gives_cover and transaction_type is null) as reversals,
        count(*) filter (where has_sentinel) as sentinels,
        coalesce(
            sum(case when start_date is null and exposure > 2 then exposure end) > sum(exposure) / 2, false
        ) as is_grouped
    from {{ ref('ratehouse', 'checked_policies') }}
    where reason is null
),

claims as (
    select
        count(*) as claim_rows,
        min(occurrence_year) as first_year,
        max(greatest(
            coalesce(
                occurrence_date, case when report_date is null then make_date(cast(occurrence_year as int), 12, 31) end
            ),
            report_date, settlement_date, as_at
        )) as last_date,
        count(vehicle_id) > 0 as name_vehicles,
        count(*) filter (where has_sentinel) as sentinels
    from {{ ref('ratehouse', 'checked_claims') }}
    where reason is null
),

movements as (
    select max(movement_date) as last_date from {{ ref('ratehouse', 'checked_movements') }}
    where reason is null
),

triangles as (
    select max(origin_month + age - 1) as last_month from {{ ref('ratehouse', 'checked_triangles') }}
    where reason is null
),

dated as (
    select
        coalesce(
            {{ setting_sql('valuation_date') }},
            last_day(greatest(claims.last_date, movements.last_date)),
            make_date(cast(policies.last_year as int), 12, 31),
            case when policies.policy_rows = 0 then last_day({{ month_start('triangles.last_month') }}) end,
            make_date(cast({{ setting_sql('tariff_year') }} - 1 as int), 12, 31),
            date '2000-12-31'
        ) as valuation_date,
        least(policies.first_year, claims.first_year) as first_year,
        policies.policy_rows,
        claims.claim_rows,
        policies.policy_rows > 0 and policies.last_year is null as is_one_period,
        policies.has_counts and {{ 'false' if var('claims', none) else 'true' }} as claims_on_rows,
        policies.has_counts and {{ 'true' if var('claims', none) else 'false' }} as row_claims_ignored,
        claims.name_vehicles as claims_name_vehicles,
        claims.claim_rows > 0 or policies.has_counts as has_claims,
        claims.claim_rows > 0 or policies.has_amounts as has_amounts,
        policies.has_premium,
        policies.has_segments,
        policies.states_vehicles,
        policies.reversals,
        policies.is_grouped,
        policies.sentinels + claims.sentinels as sentinel_dates
    from policies
    cross join claims
    cross join movements
    cross join triangles
)

select
    valuation_date,
    cast(year(valuation_date) as bigint) as valuation_year,
    coalesce({{ setting_sql('tariff_year') }}, year(valuation_date) + 1) as tariff_year,
    cast(least(first_year, year(valuation_date)) as bigint) as first_year,
    policy_rows,
    claim_rows,
    is_one_period,
    claims_on_rows,
    row_claims_ignored,
    claims_name_vehicles,
    has_claims,
    has_amounts,
    has_premium,
    has_segments,
    states_vehicles,
    reversals,
    sentinel_dates,
    is_grouped
from dated
