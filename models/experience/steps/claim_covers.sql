with known as (
    select claims.*
    from {{ ref('ratehouse', 'checked_claims') }} as claims
    cross join {{ ref('ratehouse', 'book') }} as book
    left join {{ ref('ratehouse', 'claim_histories') }} as histories on claims.row_number = histories.row_number
    where
        claims.reason is null and (histories.row_number is null or claims.row_number = histories.claim_row)
        and coalesce(claims.report_date, claims.occurrence_date, make_date(cast(claims.occurrence_year as int), 1, 1))
        <= book.valuation_date
),

-- Where end dates are not covered, a claim on one that starts no new term still belongs to the day before.
claims as (
    select row_number, 0 as days_back, contract_id, coverage, vehicle_id, occurrence_date, occurrence_year from known
    union all
    select
        known.row_number, 1 as days_back, known.contract_id, known.coverage, known.vehicle_id,
        {{ add_days('known.occurrence_date', -1) }} as occurrence_date,
        year({{ add_days('known.occurrence_date', -1) }}) as occurrence_year
    from known
    cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
    where not conventions.covers_end_date and known.occurrence_date is not null
),

on_vehicle as (
    select distinct claims.row_number, claims.days_back
    from claims
    inner join {{ ref('ratehouse', 'situation_years') }} as situations
        on
            {{ same('claims', 'situations', ['contract_id', 'coverage', 'vehicle_id']) }}
            and claims.occurrence_year = situations.year
            and coalesce(claims.occurrence_date between situations.first_day and situations.last_day, true)
    where situations.is_covered
),

others as (
    select claims.* from claims
    anti join on_vehicle on {{ same('claims', 'on_vehicle', ['row_number', 'days_back']) }}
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
    from {{ ref('ratehouse', 'situation_years') }} as situations
    semi join others
        on {{ same('others', 'situations', ['contract_id', 'coverage']) }} and others.occurrence_year = situations.year
    where situations.is_covered
),

on_contract as (
    select
        others.row_number,
        others.days_back,
        bool_or(periods.is_group) as in_group
    from others
    inner join periods
        on
            {{ same('others', 'periods', ['contract_id', 'coverage']) }}
            and others.occurrence_year = periods.year
            and coalesce(others.occurrence_date between periods.first_day and periods.last_day, true)
    where periods.is_group or others.vehicle_id is null
    group by others.row_number, others.days_back
),

covers as (
    select row_number, min(days_back) as days_back, min_by(covered_by, days_back) as covered_by
    from (
        select row_number, days_back, 'vehicle' as covered_by from on_vehicle
        union all
        select row_number, days_back, case when in_group then 'group' else 'contract' end as covered_by from on_contract
    ) as found
    group by row_number
)

select
    known.row_number,
    known.contract_id,
    known.coverage,
    case
        when covers.days_back = 1 then year({{ add_days('known.occurrence_date', -1) }}) else known.occurrence_year
    end as year,
    covers.covered_by
from known
left join covers on known.row_number = covers.row_number
