with claims as (
    select claims.*
    from {{ ref('checked_claims') }} as claims
    cross join {{ ref('book') }} as book
    where
        claims.reason is null
        and coalesce(claims.report_date, claims.occurrence_date, make_date(cast(claims.occurrence_year as int), 1, 1)) <= book.valuation_date
),

on_vehicle as (
    select distinct claims.row_number
    from claims
    inner join {{ ref('situation_years') }} as situations
        on
            {{ same('claims', 'situations', ['contract_id', 'coverage', 'vehicle_id']) }}
            and claims.occurrence_year = situations.year
            and coalesce(claims.occurrence_date between situations.first_day and situations.last_day, true)
),

others as (
    select claims.* from claims
    left join on_vehicle on claims.row_number = on_vehicle.row_number
    where on_vehicle.row_number is null
),

-- Distinct periods, so that a large fleet does not multiply its claims by its vehicles.
periods as (
    select distinct
        situations.contract_id,
        situations.coverage,
        situations.year,
        situations.first_day,
        situations.last_day,
        situations.vehicle_id is null as is_group
    from {{ ref('situation_years') }} as situations
    semi join others on {{ same('others', 'situations', ['contract_id', 'coverage']) }} and others.occurrence_year = situations.year
),

on_contract as (
    select
        others.row_number,
        bool_or(periods.is_group) as in_group
    from others
    inner join periods
        on
            {{ same('others', 'periods', ['contract_id', 'coverage']) }}
            and others.occurrence_year = periods.year
            and coalesce(others.occurrence_date between periods.first_day and periods.last_day, true)
    where periods.is_group or others.vehicle_id is null
    group by others.row_number
)

select
    claims.row_number,
    claims.contract_id,
    claims.coverage,
    claims.occurrence_year as year,
    case
        when on_vehicle.row_number is not null then 'vehicle'
        when on_contract.in_group then 'group'
        when not on_contract.in_group then 'contract'
    end as covered_by
from claims
left join on_vehicle on claims.row_number = on_vehicle.row_number
left join on_contract on claims.row_number = on_contract.row_number
