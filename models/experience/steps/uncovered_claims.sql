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
)

select
    lost.row_number,
    case
        when count(known.contract_id) = 0 then {{ fault('unknown_contract', 'contract_id') }}
        when count(periods.contract_id) = 0 then {{ fault('not_in_force', 'contract_id') }}
        when not bool_or(periods.coverage = lost.coverage) then {{ fault('coverage_not_held', 'contract_id') }}
        else {{ fault('vehicle_not_covered', 'contract_id') }}
    end as reason
from lost
left join known on lost.contract_id = known.contract_id
left join periods
    on {{ same('lost', 'periods', ['contract_id', 'year']) }} and coalesce(lost.occurrence_date between periods.first_day and periods.last_day, true)
group by lost.row_number
