-- Every row that is not used, with its reason.
with excluded_risks as (
    select contract_id, coverage, year, risk_id, exclusion from {{ ref('risks') }}
    where exclusion is not null
),

touched as (
    select
        situations.row_number,
        situations.contract_id,
        situations.coverage,
        situations.year,
        situations.risk_id,
        year(situations.cover_end) - year(situations.cover_start) + 1 as years
    from {{ ref('situation_years') }} as situations
    semi join excluded_risks on {{ same('excluded_risks', 'situations', ['contract_id', 'coverage', 'year']) }}
),

-- A row is excluded when all its years are.
excluded_policies as (
    select
        touched.row_number,
        min(excluded_risks.exclusion) as reason
    from touched
    left join {{ ref('shared_situations') }} as shared on {{ same('touched', 'shared', ['row_number', 'year']) }}
    inner join excluded_risks
        on
            {{ same('touched', 'excluded_risks', ['contract_id', 'coverage', 'year']) }}
            and coalesce(shared.risk_id, touched.risk_id) = excluded_risks.risk_id
    group by touched.row_number
    having count(*) = min(touched.years)
),

claims as (
    select * from {{ ref('placed_claims') }}
    where input = 'claims'
),

fates as (
    select
        'policies' as input,
        policies.row_number,
        policies.reason as rejection,
        case
            when coalesce(policies.start_date > book.valuation_date, policies.year > book.valuation_year) then 'after the valuation date'
            else excluded_policies.reason
        end as exclusion
    from {{ ref('checked_policies') }} as policies
    cross join {{ ref('book') }} as book
    left join excluded_policies on policies.row_number = excluded_policies.row_number
    union all
    select
        'claims' as input,
        checked.row_number,
        coalesce(checked.reason, case when claims.fate = 'rejected' then 'contract_id: no cover for this claim at its occurrence' end) as rejection,
        case when claims.row_number is null then 'after the valuation date' else claims.exclusion end as exclusion
    from {{ ref('checked_claims') }} as checked
    left join claims on checked.row_number = claims.row_number
    union all
    select
        'movements' as input,
        movements.row_number,
        movements.reason as rejection,
        case when movements.movement_date > book.valuation_date or claims.row_number is null then 'after the valuation date' end as exclusion
    from {{ ref('checked_movements') }} as movements
    cross join {{ ref('book') }} as book
    left join claims on movements.claim_row = claims.row_number
    union all
    select
        'triangles' as input,
        row_number,
        reason as rejection,
        case when is_future then 'after the valuation date' end as exclusion
    from {{ ref('checked_triangles') }}
)

select
    input,
    row_number,
    case when rejection is not null then 'rejected' else 'excluded' end as fate,
    coalesce(rejection, exclusion) as reason
from fates
where coalesce(rejection, exclusion) is not null
