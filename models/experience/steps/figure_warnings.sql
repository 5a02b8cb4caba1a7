-- Figures that can be read, and are unlikely to mean what they say.
{%- set columns = policy_columns() %}

with exposures as (
    select
        count(*) as row_count,
        max(exposure) as longest,
        avg(exposure) as mean,
        {{ ratio('sum(claim_count)', 'sum(exposure * vehicles)') }} as frequency,
        {% for unit, (least, most) in {'days': (364, 366), 'months': (12, 12), 'percent': (100, 100)}.items() -%}
        max(exposure) <= {{ most * (3 if unit == 'days' else 1) }} and count(*) filter (where exposure between {{ least }} and {{ most }}) >= greatest(0.1 * count(*), 2) as is_{{ unit }},
        {% endfor -%}
        min(case when exposure > 2 then row_number end) as example
    from {{ ref('ratehouse', 'checked_policies') }}
    where reason is null and start_date is null and {{ 'exposure' in columns }}
),

units as (
    select
        exposures.*,
        case
            when exposures.is_days then 'days. Divide it by 365'
            when exposures.is_months then 'months. Divide it by 12'
            when exposures.is_percent and coalesce(exposures.frequency, book.claim_rows / (exposures.mean * exposures.row_count)) < 0.01 then 'percent. Divide it by 100'
            when
                exposures.longest <= 1098 and exposures.mean > 20 and book.has_claims
                and coalesce(exposures.frequency, book.claim_rows / (exposures.mean * exposures.row_count)) < 0.003
                then 'days. Divide it by 365'
        end as unit
    from exposures
    cross join {{ ref('ratehouse', 'book') }} as book
)

select 'exposure_unit' as warning, 'exposure' as subject,
    'exposure is read as years of cover per vehicle, but it reaches ' || {{ whole('longest') }} || ' (see row ' || cast(example as string)
    || '), which would make every price far too low. It looks like ' || unit || ', or give start_date and end_date.' as message
from units
where unit is not null
union all
select 'empty_paid' as warning, 'paid' as subject,
    'paid is empty in ' || {{ counted('count(*)', 'row') }} || ' of the loss run, such as row ' || cast(min(row_number) as string)
    || '. Such a claim stays at its last known payments, so the paid triangle may be too low. Fill the column in, with 0 where nothing was paid.' as message
from {{ ref('ratehouse', 'checked_claims') }}
where
    reason is null and paid is null and coalesce(status, '') <> 'closed_without_payment'
    and (select conventions.has_paid from {{ ref('ratehouse', 'claim_conventions') }} as conventions)
having count(*) > 0
union all
select 'empty_claim_amount' as warning, 'claim_amount' as subject,
    'claim_amount is empty in ' || {{ counted('count(*)', 'row') }} || ' with claims, such as row ' || cast(min(row_number) as string)
    || '. Those claims cost nothing, so the price may be too low. Fill the column in, with 0 where that is meant.' as message
from {{ ref('ratehouse', 'checked_policies') }}
where
    {{ 'claim_amount' in columns }} and reason is null and claim_count > 0 and claim_amount is null
    and (select book.claims_on_rows and book.has_amounts from {{ ref('ratehouse', 'book') }} as book)
having count(*) > 0
union all
select 'claims_past_valuation' as warning, 'claim_count' as subject,
    'The valuation date cuts short ' || {{ counted('count(*)', 'row') }} || ' with claims, such as row ' || cast(min(policies.row_number) as string)
    || '. Their exposure stops there, and all their claims stay. If some occurred later, the price is too high: set valuation_date to the date of the extract.' as message
from {{ ref('ratehouse', 'checked_policies') }} as policies
cross join {{ ref('ratehouse', 'book') }} as book
where
    {{ has_dated_row_claims() }} and policies.reason is null and policies.claim_count > 0
    and policies.start_date <= book.valuation_date and policies.end_date > book.valuation_date
having count(*) > 0
