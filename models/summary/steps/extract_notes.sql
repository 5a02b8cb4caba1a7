{{ config(materialized='view') }}

with layouts as (
    select * from {{ ref('ratehouse', 'triangle_layouts') }}
),

conventions as (
    select policies.*, claims.has_snapshots, claims.has_payment_dates
    from {{ ref('ratehouse', 'policy_conventions') }} as policies
    cross join {{ ref('ratehouse', 'claim_conventions') }} as claims
)

{% for topic, message, condition in [
    ('policies', 'The end date of a policy row is not covered: terms end on their anniversary, or on the day that the next begins. If it is covered, set end_date_covered=yes.', 'not covers_end_date and ' ~ (setting('end_date_covered') == 'auto')),
    ('policies', 'Policies are transactions without booking dates, so they apply in the order of the file.', 'has_transactions and not has_booking_dates'),
    ('policies', 'Transactions have no written_premium, so a premium is the whole annual premium of its days. If it is what the row charged, rename it written_premium.', 'has_transactions and not has_written_premium and (select book.has_premium from ' ~ ref('ratehouse', 'book') ~ ' as book)'),
    ('policies', 'Rows with a negative premium are reversals. They add no exposure, and cancel the rows whose premium they bring to 0.', '(select book.reversals > 0 from ' ~ ref('ratehouse', 'book') ~ ' as book)'),
    ('claims', 'Claims are a loss run. Each stands as in its last snapshot, and a period without any snapshot is unknown in the triangles.', 'has_snapshots'),
    ('claims', 'payment_date is not used. If each row is a payment, set claim_rows=payments.', 'has_payment_dates and ' ~ (setting('claim_rows') != 'payments')),
] -%}
{% call note('assumed', topic, text_literal(message)) %}from conventions where {{ condition }}{% endcall %}
union all
{% endfor -%}
{% for kind, name, message in var('build_facts', []) if kind in ('reading', 'left_out') -%}
{% call note('assumed' if kind == 'reading' else 'skipped', 'reading' if kind == 'reading' else name, text_literal(message)) %}{% endcall %}
union all
{% endfor -%}
{% set given = columns_of(input_query('policies')) -%}
{% set coverages = coverages_in(given) -%}
{% set totals = ['premium', 'written_premium', 'claim_count', 'claim_amount'] | select('in', given) | join(', ') -%}
{% set unused = coverage_columns(given.values() | map(attribute='name') | reject('in', ['claim_count']) | list, tariff_factors(), none) if not coverages and not is_demo() else {} -%}
{% if coverages -%}
{% call note('assumed', 'policies', text_literal(
    'The policies have columns for each of the coverages ' ~ coverages | join(', ') ~ '. A row has a coverage unless its premium or exposure there is empty or 0, or its claim count is empty. '
    ~ 'Row numbers in tables count each coverage as a row.' ~ (' Totals are not used: ' ~ totals ~ '.' if totals else '')
)) %}{% endcall %}
union all
{% elif unused -%}
{% call note('assumed', 'policies', text_literal(
    'The columns of ' ~ unused | join(', ') ~ ' are not read as coverages. For that, '
    ~ ('the claims need a column coverage.' if var('claims', none) else 'rename claim_count to claim_count_total.')
)) %}{% endcall %}
union all
{% endif -%}
{% for name in var('ratehouse_schema').inputs -%}
{% set columns = instant_columns({'name': name, 'columns': columns_of(input_query(name))}) -%}
{% if columns -%}
{% call note('assumed', name, text_literal('In the ' ~ name ~ ', the dates of ' ~ columns | join(', ') ~ ' are taken in the time zone ' ~ (setting('time_zone') or 'UTC') ~ '. time_zone sets it.')) %}{% endcall %}
union all
{% endif -%}
{% endfor -%}
{% call note('assumed', 'triangles', "'The ages of ' || " ~ such_as('triangles', 'triangle') ~ " || ' count ' || case lag_months when 12 then 'years' when 6 then 'half-years' when 3 then 'quarters' else 'months' end || case when min(lag_shift) > 0 then ' from 0.' else ' from 1.' end") %}
from layouts where lag_months > 1 or lag_shift > 0 group by lag_months, lag_shift > 0
{% endcall %}
union all
{% call note('assumed', 'triangles', "'The development of ' || " ~ such_as('triangles', 'triangle') ~ " || ' is named by the first month of each period, and valued at its end.'") %}
from layouts where label_months > 1 having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'triangles', "'The origins of ' || " ~ such_as('triangles', 'triangle') ~ " || ' are numbered ' || grain || ': ' || min(given) || ' is read as ' || min_by(meant, given) || '.'") %}
from (
    select triangle, grain, max(given) as given, max_by(meant, given) as meant from {{ ref('ratehouse', 'numbered_periods') }}
    where is_origin
    group by triangle, grain
) as numbered group by grain
{% endcall %}
union all
{% call note('assumed', 'triangles', "'The origins of ' || " ~ such_as('triangles', 'triangle') ~ " || ' are split years, which start in month " ~ setting('fiscal_year_start') ~ " of the first year. fiscal_year_start sets the month.'") %}
from layouts where has_split_years having count(*) > 0
{% endcall %}
