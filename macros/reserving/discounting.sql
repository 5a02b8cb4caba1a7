{#
    CTEs. `discounts` has the factor for each time, and `flows` has Chain Ladder's payments for each origin and period
    of the paid triangles, with the `years` to the middle of the period. A tail has no period, and is due half a year
    after its origin's last age.
#}
{% macro payment_flows() -%}
    paid_triangles as (
        select triangle, {{ month_number('valuation_date') }} + 1 as now from {{ ref('ratehouse', 'triangles') }}
        where coalesce(measure, 'paid') = 'paid'
    ),

    periods as (
        select
            triangle, age, is_tail, factor,
            age - coalesce(lag(age) over (partition by triangle order by age), 0) as months
        from {{ ref('ratehouse', 'development_factors') }}
    ),

    flows as {{ inlined() }} (
        select
            cells.triangle,
            cells.origin,
            cells.valuation_date as period_end,
            kinds.is_tail,
            case when kinds.is_tail then cells.cumulative * (periods.factor - 1) else cells.incremental end as amount,
            cast(case
                when kinds.is_tail
                    then greatest({{ month_number('cells.origin') }} + cells.age - paid_triangles.now, 0) + 6
                else greatest(
                    {{ month_number('cells.origin') }} + cells.age - periods.months / 2 - paid_triangles.now, 0
                )
            end as double) / 12 as years
        from {{ ref('ratehouse', 'completed_triangles') }} as cells
        inner join paid_triangles on cells.triangle = paid_triangles.triangle
        inner join periods on {{ same('cells', 'periods', ['triangle', 'age']) }}
        cross join (values (false), (true)) as kinds (is_tail)
        where case when kinds.is_tail then periods.is_tail else cells.is_projected end
    ),

    discounts as (
        select
            times.years,
            power(1 + coalesce(case
                when times.years <= curve.years or curve.next_years is null then curve.rate
                else curve.rate
                    + (curve.next_rate - curve.rate) * (times.years - curve.years) / (curve.next_years - curve.years)
            end, 0), -times.years) as discount_factor
        from (select distinct years from flows) as times
        left join (
            select
                *,
                lead(years) over (order by years) as next_years,
                lead(rate) over (order by years) as next_rate,
                lag(years) over (order by years) is null as is_first
            from {{ assumption('yield_curve') }} as given
        ) as curve on (curve.is_first or times.years >= curve.years) and coalesce(times.years < curve.next_years, true)
    )
{%- endmacro %}
