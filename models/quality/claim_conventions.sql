-- What the claims as a whole say of how to read each row.
{%- set is_payments = setting('claim_rows') == 'payments' %}

with claims as (
    select
        coalesce(occurrence_date, {{ middle_of('occurrence_year') }}) as occurrence_date,
        report_date, settlement_date, snapshot_date, payment_date, paid
    from {{ ref('ratehouse', 'input_claims') }}
),

dates as (
    select day, count(*) as copies
    from (
        {% for column in [
            'occurrence_date', 'report_date', 'settlement_date', 'payment_date' if is_payments else 'snapshot_date'
        ] -%}
        select {{ column }} as day from claims
        union all
        {% endfor -%}
        select movement_date as day from {{ ref('ratehouse', 'input_movements') }}
    ) as every_date
    group by day
),

body as (
    {{ body_of_dates('dates', 120) }}
),

totals as (
    select
        count(snapshot_date) > 0 as has_snapshots,
        count(payment_date) > 0 as has_payment_dates,
        count(paid) > 0 as has_paid
    from claims
)

select
    totals.*,
    totals.has_snapshots or {{ is_payments }} as has_histories,
    body.earliest,
    -- A valuation date that is given hides what is later.
    {{ "date '2199-12-31'" if setting('valuation_date') else 'body.latest' }} as latest
from totals
cross join body
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
