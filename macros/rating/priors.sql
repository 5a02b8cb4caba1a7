{# Each side of each row of prior_rates, where it is of a factor and a coverage of this book. #}
{% macro prior_sides() -%}
    (
        select * from (
            {% for side in term_sides() -%}
            select
                coverage, {{ side }}factor as factor, {{ side }}level as level, {{ side }}lower_bound as lower_bound,
                {{ side }}upper_bound as upper_bound
            from {{ assumption('prior_rates') }} as given
            {{ 'union distinct' if not loop.last }}
            {% endfor %}
        ) as sides
        where
            factor in ({% for factor in tariff_factors() %}{{ text_literal(factor) }}, {% endfor %}'')
            and coverage in (select known.coverage from {{ ref('ratehouse', 'coverage_years') }} as known)
    )
{%- endmacro %}

{#
    Values without exposure, so that the levels and the steps of prior_rates outlive a book too thin to have them all.
    `met` has the values that the book does have.
#}
{% macro prior_values(met) -%}
    {% set prior = prior_sides() -%}
    {% set own_levels -%}
        {% for name in ['factor_bands', 'level_groups', 'places'] -%}
        select factor from {{ assumption(name) }} as given {{ 'union all' if not loop.last }}
        {% endfor %}
    {%- endset -%}
    select wanted.coverage, wanted.factor, wanted.value
    from (
        select coverage, factor, level as value, false as is_cut from {{ prior }} as sides
        where coalesce(lower_bound, upper_bound) is null
        union all
        select
            coverage, factor,
            case when number % 1 = 0 then cast(cast(number as bigint) as string) else cast(number as string) end,
            true
        from (
            select coverage, factor, lower_bound as number from {{ prior }} as sides
            union distinct
            -- The first step needs a value too.
            select
                sides.coverage, sides.factor,
                ceil(min(upper_bound)) - 1 as number
            from {{ prior }} as sides
            inner join (select factor, min(number) as least_number from {{ met }} group by factor) as known
                on sides.factor = known.factor
            group by sides.coverage, sides.factor
            having min(least_number) >= min(upper_bound)
        ) as cuts
        where number is not null
    ) as wanted
    inner join (
        select factor, avg(case when number is null then 0 else 1 end) > 0.5 as is_numeric from {{ met }}
        group by factor
    ) as kinds on wanted.factor = kinds.factor
    anti join {{ met }} as known
        on wanted.factor = known.factor and {{ code_of('wanted.value') }} = {{ code_of('known.value') }}
    where
        case
            when wanted.is_cut
                then kinds.is_numeric and wanted.factor not in {{ coded_factors() }}
                    and wanted.factor not in ({{ own_levels }})
            else not kinds.is_numeric or wanted.value = 'unknown'
                or ({{ parse_text('wanted.value', 'number') }} is not null
                    and wanted.factor not in (select bands.factor from {{ assumption('factor_bands') }} as bands))
        end
{%- endmacro %}
