-- Every row that is not used, with its reason.
{%- set contract_year = ['contract_id', 'coverage', 'year'] %}

with touched as (
    select distinct contract_id, coverage from {{ ref('ratehouse', 'risks') }}
    where exclusion is not null
),

touched_risks as (
    select risks.contract_id, risks.coverage, risks.year, risks.risk_id, risks.exclusion
    from {{ ref('ratehouse', 'risks') }} as risks
    semi join touched on {{ same('risks', 'touched', ['contract_id', 'coverage']) }}
),

touched_years as (
    select
        policies.row_number,
        policies.contract_id,
        policies.coverage,
        {{ risk_of('policies', 'book') }} as risk_id,
        {{ each_integer(
            'coalesce(year(policies.start_date), policies.year, book.valuation_year)',
            'least(case when policies.start_date is null then policies.year else year(policies.end_date) end, '
            ~ 'book.valuation_year)'
        ) }} as year
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    cross join {{ ref('ratehouse', 'book') }} as book
    semi join touched on {{ same('policies', 'touched', ['contract_id', 'coverage']) }}
    where policies.reason is null
),

pooled as (
    select distinct {{ contract_year | join(', ') }} from {{ ref('ratehouse', 'claim_covers') }}
    where covered_by = 'contract'
),

-- A row is excluded when all its years are.
excluded_policies as (
    select
        touched_years.row_number,
        min(touched_risks.exclusion) as reason
    from touched_years
    left join pooled on {{ same('touched_years', 'pooled', contract_year) }}
    inner join touched_risks
        on
            {{ same('touched_years', 'touched_risks', contract_year) }}
            and case when pooled.contract_id is null then touched_years.risk_id else '' end = touched_risks.risk_id
    group by touched_years.row_number
    -- DuckDB computes touched apart, so only this spares it the risks of a book without exclusions.
    having {{ has_rows('exclusions') }} and count(touched_risks.exclusion) = count(*)
),

claims as (
    select * from {{ ref('ratehouse', 'placed_claims') }}
    where input = 'claims'
),

fates as (
    select
        'policies' as input,
        policies.row_number,
        policies.reason as rejection,
        case
            when coalesce(policies.start_date > book.valuation_date, policies.year > book.valuation_year)
                then {{ note('after_valuation') }}
            when policies.is_booked_later then {{ note('booked_later') }}
            when policies.end_date < policies.start_date then {{ note('covers_no_day') }}
            when excluded_policies.reason is not null then {{ note('excluded', reason='excluded_policies.reason') }}
        end as exclusion
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    cross join {{ ref('ratehouse', 'book') }} as book
    left join excluded_policies on policies.row_number = excluded_policies.row_number
    union all
    select
        'claims' as input,
        checked.row_number,
        coalesce(checked.reason, uncovered.reason) as rejection,
        case
            when claims.row_number is null or not histories.is_known then {{ note('after_valuation') }}
            when claims.exclusion is not null then {{ note('excluded', reason='claims.exclusion') }}
        end as exclusion
    from {{ ref('ratehouse', 'checked_claims') }} as checked
    left join {{ ref('ratehouse', 'claim_histories') }} as histories on checked.row_number = histories.row_number
    left join claims on coalesce(histories.claim_row, checked.row_number) = claims.row_number
    left join {{ ref('ratehouse', 'uncovered_claims') }} as uncovered on claims.row_number = uncovered.row_number
    union all
    select
        'movements' as input,
        movements.row_number,
        movements.reason as rejection,
        case
            when movements.movement_date > book.valuation_date or claims.row_number is null
                then {{ note('after_valuation') }}
        end as exclusion
    from {{ ref('ratehouse', 'checked_movements') }} as movements
    cross join {{ ref('ratehouse', 'book') }} as book
    left join claims on movements.claim_row = claims.row_number
    union all
    select distinct
        'triangles' as input,
        row_number,
        reason as rejection,
        case when is_future then {{ note('after_valuation') }} end as exclusion
    from {{ ref('ratehouse', 'checked_triangles') }}
    where reason is not null or is_future
),

unused as (
    select input, row_number, rejection is not null as is_rejected, coalesce(rejection, exclusion) as note from fates
    where coalesce(rejection, exclusion) is not null
)

select
    input,
    row_number,
    case when is_rejected then 'rejected' else 'excluded' end as fate,
    {{ said('note') }} as reason,
    {{ said('note', 'cause') }} as cause,
    {{ said('note', 'code') }} as code,
    note
from unused
