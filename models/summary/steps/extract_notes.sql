{{ config(materialized='view') }}

with layouts as (
    select * from {{ ref('ratehouse', 'triangle_layouts') }}
),

conventions as (
    select policies.*, claims.has_snapshots, claims.has_payment_dates, book.has_premium, book.reversals
    from {{ ref('ratehouse', 'policy_conventions') }} as policies
    cross join {{ ref('ratehouse', 'claim_conventions') }} as claims
    cross join {{ ref('ratehouse', 'book') }} as book
),

numbered as (
    select triangle, grain, max(given) as given, max_by(meant, given) as meant
    from {{ ref('ratehouse', 'numbered_periods') }}
    where is_origin
    group by triangle, grain
)

{{ notes_where('conventions', {
    'end_date_not_covered': 'not covers_end_date and ' ~ (setting('end_date_covered') == 'auto'),
    'file_order': 'has_transactions and not has_booking_dates',
    'annual_premiums': 'has_transactions and not has_written_premium and has_premium',
    'reversals': 'reversals > 0',
    'loss_run': 'has_snapshots',
    'unused_payment_dates': 'has_payment_dates and ' ~ (setting('claim_rows') != 'payments'),
}) }}
{% for known in notes_on_columns() -%}
union all
select {{ known }} as note
{% endfor -%}
union all
select {{ note(
    'counted_ages', triangles=some('triangle'), first='case when min(lag_shift) > 0 then 0 else 1 end',
    unit="case lag_months when 12 then 'years' when 6 then 'half-years' when 3 then 'quarters' else 'months' end"
) }} as note
from layouts
where lag_months > 1 or lag_shift > 0
group by lag_months, lag_shift > 0
union all
select {{ note('labelled_by_start', triangles=some('triangle')) }} as note from layouts
where label_months > 1
having count(*) > 0
union all
select {{ note(
    'numbered_origins', triangles=some('triangle'), grain='grain', given='min(given)', meant='min_by(meant, given)'
) }} as note
from numbered
group by grain
union all
select {{ note('split_years', triangles=some('triangle'), month=setting('fiscal_year_start')) }} as note from layouts
where has_split_years
having count(*) > 0
