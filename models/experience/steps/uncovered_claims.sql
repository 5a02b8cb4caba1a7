with lost as (
    select row_number, contract_id, coverage, year, occurrence_date from {{ ref('ratehouse', 'placed_claims') }}
    where fate = 'rejected'
),

known as (
    select distinct policies.contract_id
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    semi join lost on policies.contract_id = lost.contract_id
    where policies.reason is null and {{ any_row(ref('ratehouse', 'placed_claims'), "fate = 'rejected'") }}
),

periods as (
    select distinct {{ listed(['contract_id', 'coverage', 'year', 'first_day'], 'situations') }}situations.last_day
    from {{ ref('ratehouse', 'situation_years') }} as situations
    semi join known on situations.contract_id = known.contract_id
    where situations.is_covered
),

in_force as (
    select lost.row_number, bool_or(periods.coverage = lost.coverage) as has_coverage
    from lost
    inner join periods on {{ same('lost', 'periods', ['contract_id', 'year']) }}
    where coalesce(lost.occurrence_date between periods.first_day and periods.last_day, true)
    group by lost.row_number
)

select
    lost.row_number,
    case
        when known.contract_id is null then {{ fault('unknown_contract', 'contract_id') }}
        when in_force.row_number is null then {{ fault('not_in_force', 'contract_id') }}
        when not in_force.has_coverage then {{ fault('coverage_not_held', 'contract_id') }}
        else {{ fault('vehicle_not_covered', 'contract_id') }}
    end as reason
from lost
left join known on lost.contract_id = known.contract_id
left join in_force on lost.row_number = in_force.row_number
