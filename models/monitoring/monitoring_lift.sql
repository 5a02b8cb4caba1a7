{{ config(enabled=is_monitoring()) }}

-- Where there are no costs, the double lifts are on the number of claims.
with risks as {{ inlined() }} (
    select *, expected_cost is not null and capped_cost is not null as has_costs
    from {{ ref('ratehouse', 'monitored_risks') }}
    where expected_count > 0 and claim_count is not null
),

bases as (
    select
        coverage, 'frequency' as basis, 'count' as measure, exposure * count_share as exposure, claim_count as actual,
        expected_count as expected, cast(null as double) as other
    from risks
    union all
    select
        coverage, 'pure_premium' as basis, 'cost' as measure, exposure * cost_share as exposure, capped_cost as actual,
        expected_cost as expected, null as other
    from risks
    where has_costs
    {% for basis, cost, count in [
        ('premium', 'earned_premium * cost_share', 'earned_premium * count_share'),
        ('second_tariff', 'second_cost', 'second_count')
    ] -%}
    {% set is_cost = 'has_costs and ' ~ cost ~ ' is not null' -%}
    union all
    select
        coverage,
        '{{ basis }}' as basis,
        case when {{ is_cost }} then 'cost' else 'count' end as measure,
        exposure * case when {{ is_cost }} then cost_share else count_share end as exposure,
        case when {{ is_cost }} then capped_cost else claim_count end as actual,
        case when {{ is_cost }} then expected_cost else expected_count end as expected,
        case when {{ is_cost }} then {{ cost }} else {{ count }} end as other
    from risks
    where {{ count }} > 0
    {% endfor %}
),

ranks as (
    select
        coverage, basis, measure,
        round(ln(expected / coalesce(other, exposure)), 6) as forecast,
        {% for amount in ['exposure', 'actual', 'expected', 'other'] %}
        sum({{ amount }}) as {{ amount }}{{ ', ' if not loop.last }}
        {% endfor %}
    from bases
    where expected > 0
    group by all
),

deciles as (
    select
        coverage, basis, measure,
        cast(least(10, 1 + floor(round(10 * position, 8))) as bigint) as decile,
        {% for amount in ['exposure', 'actual', 'expected', 'other'] %}
        cast(sum({{ amount }}) as double) as {{ amount }}{{ ', ' if not loop.last }}
        {% endfor %}
    from (
        select
            *,
            (sum(exposure) over (partition by coverage, basis order by forecast) - exposure / 2)
            / sum(exposure) over (partition by coverage, basis) as position
        from ranks
    ) as placed
    group by all
)

select
    *,
    {% for amount in ['actual', 'expected', 'other'] -%}
    {{ ratio(amount ~ ' * sum(exposure) over whole', 'exposure * sum(' ~ amount ~ ') over whole') }}
        as {{ amount }}_index{{ ',' if not loop.last }}
    {% endfor %}
from deciles
window whole as (partition by coverage, basis)
