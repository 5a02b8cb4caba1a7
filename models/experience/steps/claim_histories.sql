-- The rows of a loss run or of a list of payments, each with the claim that it belongs to and what it moves.
{%- set is_payments = setting('claim_rows') == 'payments' %}

with entries as (
    select
        claims.*,
        conventions.has_paid,
        coalesce(claims.contract_id, '') as contract,
        coalesce(claims.occurrence_date, make_date(cast(claims.occurrence_year as int), 1, 1)) as occurred,
        coalesce(claims.as_at <= book.valuation_date, true) as is_known,
        case when claims.flat_rate then 0 else claims.recovery end as recovered
    from {{ ref('ratehouse', 'checked_claims') }} as claims
    cross join {{ ref('ratehouse', 'claim_conventions') }} as conventions
    cross join {{ ref('ratehouse', 'book') }} as book
    where claims.reason is null and conventions.has_histories
),

-- Between snapshots an occurrence date may be corrected. A number is reused only if it was listed before the later
-- occurrence, or is listed twice at once.
numbers as (
    select
        claim_id, contract, coverage,
        {{ is_payments }} or max(occurred) > min(as_at) or count(distinct as_at) < count(*) as is_reused
    from entries
    group by claim_id, contract, coverage
),

keyed as (
    select
        entries.*,
        case
            when {{ not is_payments }} and entries.status = 'closed_without_payment'
                then 0 else coalesce(entries.amount, 0) - entries.recovered
        end as net_amount,
        entries.paid - entries.recovered as net_paid,
        case when entries.status = 'open' then 0 when entries.status is not null then 1 end as is_closed,
        min(entries.row_number) over (
            partition by entries.claim_id, entries.contract, entries.coverage,
            case when numbers.is_reused then entries.occurred end
        ) as claim_key
    from entries
    inner join numbers on {{ same('entries', 'numbers', ['claim_id', 'contract', 'coverage']) }}
),

moved as (
    select
        row_number, claim_key, as_at, is_known, amount,
        {% if is_payments -%}
        net_amount as paid,
        net_amount as incurred,
        cast(null as int) as closed
        {%- else -%}
        -- An empty cell pays nothing more.
        coalesce(
            net_paid - coalesce(lag(net_paid) over (partition by claim_key, net_paid is null order by as_at), 0),
            case when has_paid then 0 end
        ) as paid,
        net_amount - coalesce(lag(net_amount) over (partition by claim_key order by as_at), 0) as incurred,
        is_closed - coalesce(lag(is_closed) over (partition by claim_key order by as_at), 0) as closed
        {%- endif %}
    from keyed
),

-- The last known row is the claim. A claim that is reported and not yet paid is known, at no cost.
claims as (
    select
        claim_key,
        max_by(
            row_number,
            {{ ranking(['is_known', "coalesce(as_at, date '1900-01-01')", 'coalesce(amount, 0)', 'row_number']) }}
        ) as claim_row,
        sum(case when is_known then incurred else 0 end) as net_cost,
        min(as_at) as first_seen
    from moved
    group by claim_key
    having bool_or(is_known) or {{ is_payments }}
)

select
    moved.row_number,
    claims.claim_row,
    moved.as_at as movement_date,
    moved.is_known,
    moved.paid,
    moved.incurred,
    moved.closed,
    claims.net_cost,
    claims.first_seen
from moved
left join claims on moved.claim_key = claims.claim_key
