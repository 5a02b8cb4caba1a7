{%- set risk = ['contract_id', 'coverage', 'year', 'risk_id'] %}
{%- set held = held_columns() + ['segment'] %}

with by_calendar_year as {{ inlined() }} (
    select * from {{ ref('ratehouse', 'shared_risks') }}
    union all
    select
        {{ listed(risk, 'situations') }}
        case when situations.risk_id <> '' then situations.vehicle_id end as vehicle_id,
        {{ listed(held, 'situations') }}
        situations.is_intensive_use,
        case when situations.is_covered then situations.last_day end as last_day,
        situations.vehicles,
        coalesce(situations.premium, 0) as annual_premium,
        situations.surcharge,
        situations.vehicles * situations.year_share as exposure,
        situations.earned_premium,
        situations.row_number
    from {{ ref('ratehouse', 'situation_years') }} as situations
    anti join {{ ref('ratehouse', 'shared_situations') }} as taken
        on {{ same('situations', 'taken', ['row_number', 'first_day']) }}
)

select
    {{ listed(['contract_id', 'year', 'vehicle_id', 'row_number', 'is_intensive_use', 'last_day'], 'risks') }}
    {{ listed(['vehicles', 'annual_premium', 'surcharge', 'exposure', 'earned_premium'], 'risks') }}
    profiles.profile_id
from ({{ in_home_years('by_calendar_year', risk, held) }}) as risks
-- Every risk has a profile. As an inner join, DuckDB may build its table on the risks.
left join {{ ref('ratehouse', 'row_profiles') }} as profiles on {{ same('risks', 'profiles', ['coverage'] + held) }}
