-- Figures that can be read, and are unlikely to mean what they say.
{%- set columns = policy_columns() %}

with exposures as (
    select
        count(*) as row_count,
        max(exposure) as longest,
        avg(exposure) as mean,
        {{ ratio('sum(claim_count)', 'sum(exposure * vehicles)') }} as frequency,
        {% for unit, (least, most) in {'days': (364, 366), 'months': (12, 12), 'percent': (100, 100)}.items() -%}
        max(exposure) <= {{ most * (3 if unit == 'days' else 1) }}
        and count(*) filter (where exposure between {{ least }} and {{ most }})
        >= greatest(0.1 * count(*), 2) as is_{{ unit }},
        {% endfor -%}
        min(case when exposure > 2 then row_number end) as example
    from {{ ref('ratehouse', 'checked_policies') }}
    where reason is null and start_date is null and {{ 'exposure' in columns }}
),

units as (
    select
        exposures.*,
        case
            when exposures.is_days then 'days'
            when exposures.is_months then 'months'
            when exposures.is_percent
                and coalesce(exposures.frequency, book.claim_rows / (exposures.mean * exposures.row_count)) < 0.01
                then 'percent'
            when
                exposures.longest <= 1098 and exposures.mean > 20 and book.has_claims
                and coalesce(exposures.frequency, book.claim_rows / (exposures.mean * exposures.row_count)) < 0.003
                then 'days'
        end as unit
    from exposures
    cross join {{ ref('ratehouse', 'book') }} as book
)

select {{ note(
    'exposure_unit', longest='longest', row='example', unit='unit',
    in_a_year="case unit when 'days' then 365 when 'months' then 12 else 100 end"
) }} as note
from units
where unit is not null
union all
select {{ note('empty_paid', rows='count(*)', row='min(row_number)') }} as note
from {{ ref('ratehouse', 'checked_claims') }}
where
    reason is null and paid is null and coalesce(status, '') <> 'closed_without_payment'
    and (select conventions.has_paid from {{ ref('ratehouse', 'claim_conventions') }} as conventions)
having count(*) > 0
union all
select {{ note('empty_claim_amount', rows='count(*)', row='min(row_number)') }} as note
from {{ ref('ratehouse', 'checked_policies') }}
where
    {{ 'claim_amount' in columns }} and reason is null and claim_count > 0 and claim_amount is null
    and (select book.claims_on_rows and book.has_amounts from {{ ref('ratehouse', 'book') }} as book)
having count(*) > 0
union all
select {{ note('claims_past_valuation', rows='count(*)', row='min(policies.row_number)') }} as note
from {{ ref('ratehouse', 'checked_policies') }} as policies
cross join {{ ref('ratehouse', 'book') }} as book
where
    {{ has_dated_row_claims() }} and policies.reason is null and policies.claim_count > 0
    and policies.start_date <= book.valuation_date and policies.end_date > book.valuation_date
having count(*) > 0
