with shapes as (
    select
        triangle,
        count(distinct origin) as origins,
        count(distinct age) as ages,
        last_day({{ month_start('max(' ~ month_number('origin') ~ ' + age - 1)') }}) as valuation_date
    from {{ ref('ratehouse', 'triangle_cells') }}
    group by triangle
),

from_claims as (
    select distinct triangle, coverage, measure from {{ ref('ratehouse', 'claim_events') }}
)

select
    shapes.triangle,
    from_claims.coverage,
    coalesce(
        from_claims.measure,
        case
            {% for measure in triangle_measures() %}
            when right(shapes.triangle, {{ measure | length + 1 }}) = '/{{ measure }}' then '{{ measure }}'
            {% endfor %}
        end
    ) as measure,
    shapes.valuation_date,
    shapes.origins,
    shapes.ages,
    coalesce(chosen.average, {{ setting_sql('development_average') }}) as average,
    coalesce(chosen.last_periods, {{ setting_sql('development_periods') }}) as last_periods,
    coalesce(chosen.tail_curve, {{ setting_sql('tail_curve') }}) as tail_curve,
    coalesce(
        chosen.tail_factor, case when chosen.tail_curve is null then {{ setting_sql('tail_factor') }} end
    ) as tail_factor,
    {{ setting('bootstrap_draws') }} > 0
    and sum(shapes.origins * shapes.ages) over (order by shapes.triangle) * {{ setting('bootstrap_draws') }}
    <= {{ setting_sql('bootstrap_budget') }}
        as is_bootstrapped
from shapes
left join from_claims on shapes.triangle = from_claims.triangle
left join {{ assumption('development_choices') }} as chosen on shapes.triangle = chosen.triangle
