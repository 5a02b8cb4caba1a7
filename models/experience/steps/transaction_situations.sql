-- Each stretch of days takes its cover and its levels from the transactions on it that were booked last.
{%- set stretch = ['history', 'edge'] %}
{%- set empty = {'segment': "'all'", 'surcharge': '0', 'is_intensive_use': 'false'} %}
{%- for column, held in held_values().items() %}{% do empty.update({column: held.empty}) %}{% endfor %}
{%- set raw = raw_columns().values() | list %}
{%- do empty.update({}.fromkeys(raw, "'unknown'")) %}

with transactions as {{ inlined() }} (
    select * from {{ ref('ratehouse', 'layered_rows') }}
    where
        transaction_type is not null and {{ any_row(ref('ratehouse', 'layered_rows'), 'transaction_type is not null') }}
),

{{ layers('transactions') }},

summed as (
    select
        history,
        edge,
        next_edge,
        coalesce(
            max_by(row_number, case when transaction_type <> 'cancellation' then sequence end), min(row_number)
        ) as row_number,
        max(case when transaction_type = 'cancellation' then sequence end) as cancelled,
        max(case when transaction_type = 'endorsement' then sequence end) as endorsed,
        max(case when transaction_type not in ('endorsement', 'cancellation') then sequence end) as covered,
        max(case when transaction_type in ('new', 'renewal') then sequence end) as opened,
        max_by(first_day, case when transaction_type = 'cancellation' then sequence end) as cancelled_from,
        sum(
            case when transaction_type = 'cancellation' then -1 when transaction_type <> 'endorsement' then 1 else 0 end
        ) as terms,
        sum(daily_premium) as daily_premium,
        case
            when count(daily_premium) > 0 then sum(premium)
            else max_by(premium, case when transaction_type <> 'cancellation' and premium is not null then sequence end)
        end as premium
    from layers
    group by history, edge, next_edge
),

-- An endorsement that starts on a cancelled day puts the vehicle back. One that is back-dated to before it does not.
restored as (
    select distinct summed.history, summed.edge
    from summed
    inner join transactions
        on
            summed.history = transactions.history
            and summed.edge between transactions.first_day and transactions.last_day
    where
        summed.endorsed > summed.cancelled and transactions.transaction_type = 'endorsement'
        and transactions.sequence > summed.cancelled and transactions.first_day >= summed.cancelled_from
),

held as {{ inlined() }} (
    select
        policies.*,
        {{ listed(stretch, 'summed') }}
        summed.next_edge,
        summed.premium as summed_premium,
        summed.daily_premium as summed_daily_premium,
        coalesce(summed.covered > summed.cancelled, summed.cancelled is null)
        or restored.edge is not null as is_covered,
        case
            when summed.covered is null and summed.endorsed is null then 'cancels_nothing'
            when summed.terms > 1 and policies.vehicle_id is null then 'several_terms'
        end as doubt
    from summed
    inner join {{ ref('ratehouse', 'checked_policies') }} as policies on summed.row_number = policies.row_number
    left join restored on {{ same('summed', 'restored', stretch) }}
),

-- An empty cell of an endorsement or a reinstatement changes nothing.
partial_rows as (
    select policies.row_number
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    cross join {{ ref('ratehouse', 'book') }} as book
    semi join transactions
        on
            policies.row_number = transactions.row_number
            and transactions.transaction_type in ('endorsement', 'reinstatement')
    where
        {% for column in level_columns() + raw %}policies.{{ column }} = 'unknown' or {% endfor %}
        (book.has_segments and policies.segment = 'all') or (book.states_vehicles and not policies.states_vehicles)
),

filled as (
    select
        {{ listed(stretch, 'summed') }}
        {% for column, value in empty.items() -%}
        max_by(
            policies.{{ column }}, case when policies.{{ column }} <> {{ value }} then transactions.sequence end
        ) as {{ column }},
        {% endfor -%}
        max_by(policies.vehicles, case when policies.states_vehicles then transactions.sequence end) as vehicles
    from summed
    semi join partial_rows on summed.row_number = partial_rows.row_number
    inner join transactions
        on
            summed.history = transactions.history
            and summed.edge between transactions.first_day and transactions.last_day
    inner join {{ ref('ratehouse', 'checked_policies') }} as policies on transactions.row_number = policies.row_number
    -- A new term starts afresh.
    where transactions.transaction_type <> 'cancellation' and transactions.sequence >= coalesce(summed.opened, 0)
    group by summed.history, summed.edge
)

{%- set kept = {} %}
{%- for column in empty %}
    {% do kept.update({column: 'coalesce(filled.' ~ column ~ ', held.' ~ column ~ ')'}) %}
{% endfor %}

select
    {{ situation(
        'held', start_date='held.edge', row_start='held.edge', end_date=add_days('held.next_edge', -1),
        is_covered='held.is_covered',
        vehicles='coalesce(filled.vehicles, held.vehicles)', daily_premium='held.summed_daily_premium',
        premium='case when held.is_covered or held.summed_daily_premium is not null then held.summed_premium end',
        **kept
    ) }},
    held.doubt
from held
left join filled on {{ same('held', 'filled', stretch) }}
where held.is_covered or abs(held.summed_daily_premium) > 1e-9 or held.doubt is not null
