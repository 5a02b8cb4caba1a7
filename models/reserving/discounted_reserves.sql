with {{ payment_flows() }},

patterns as (
    select
        flows.triangle,
        flows.origin,
        sum(flows.amount) as amount,
        sum(abs(flows.amount)) as size,
        sum(flows.amount * discounts.discount_factor) as present_value,
        sum(flows.amount * discounts.discount_factor * flows.years) as timed_value,
        max(case when flows.is_tail then discounts.discount_factor end) as tail_discount,
        max(case when flows.is_tail then flows.years end) as tail_years
    from flows
    inner join discounts on flows.years = discounts.years
    group by flows.triangle, flows.origin
),

-- A selected reserve is paid in Chain Ladder's pattern. Where that has no clear one, what it lacks is due with the
-- tail.
scaled as (
    select
        selected.triangle,
        selected.reserve,
        {{ listed(['amount', 'present_value', 'timed_value', 'tail_discount', 'tail_years'], 'patterns') }}
        case
            when patterns.amount > 0.5 * patterns.size and patterns.amount > 1e-9 * abs(selected.latest)
                then selected.reserve / patterns.amount else 1
        end as scale
    from {{ ref('ratehouse', 'selected_ultimates') }} as selected
    semi join paid_triangles on selected.triangle = paid_triangles.triangle
    left join patterns on {{ same('selected', 'patterns', ['triangle', 'origin']) }}
),

totals as (
    select
        triangle,
        case when count(reserve + amount) = count(*) then sum(reserve) end as reserve,
        sum(scale * present_value + (reserve - scale * amount) * tail_discount) as present_value,
        sum(scale * timed_value + (reserve - scale * amount) * tail_discount * tail_years) as timed_value
    from scaled
    group by triangle
)

select
    triangle,
    reserve,
    case when reserve is not null then present_value end as discounted_reserve,
    case when reserve is not null and present_value > 1e-6 then timed_value / present_value end as duration,
    {{ note_columns(first_note({
        'no_payment_pattern': 'reserve is null',
        'nothing_to_pay': 'present_value <= 1e-6',
        'no_yield_curve': not has_rows('yield_curve'),
    })) }}
from totals
