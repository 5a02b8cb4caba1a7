{# From what a risk has for each factor to the tariff's level. `risks` has value_1, value_2 and so on. #}

{# Each value's `level`, or NULL. A name comes before a range, since a group or a band may be named by a number. #}
{% macro looked_up(risks, lookup, ranges) -%}
    select
        asked.factor,
        asked.value,
        coalesce(named.level, ranged.level, coded.level) as level,
        case
            when named.level is null and asked.number not between fitted.least_usual and fitted.most_usual
                then fitted.fitted_range
        end as far_from
    from (
        select *, {{ without_noise('try_cast(value as double)') }} as number
        from ({{ by_factor(risks, [], 'value', is_distinct=true) }}) as given
    ) as asked
    left join {{ lookup }} as named on asked.factor = named.factor and asked.value = named.name
    left join (select * from {{ lookup }} where coalesce(name, code) is null) as ranged
        on
            asked.factor = ranged.factor
            and asked.number >= coalesce(ranged.lower_bound, -1e308)
            and asked.number < coalesce(ranged.upper_bound, 1e308)
    left join {{ lookup }} as coded on asked.factor = coded.factor and {{ code_of('asked.value') }} = coded.code
    left join {{ ranges }} as fitted on asked.factor = fitted.factor
{%- endmacro %}

{#
    The risks with level_1, level_2... and the `cell_id` of an adjusted cell. `found` is the result of `looked_up`.
    A value without a level gets ''. Where `is_rated` holds, the values are levels already.
#}
{% macro with_levels(risks, found, adjusted_cells, tariff=none, is_rated='false') -%}
    select levelled.*, adjusted.cell_id
    from (
        select
            {% for column in level_columns() -%}
            coalesce(
                case when {{ is_rated }} then risks.value_{{ loop.index }} else {{ column }}s.level end, ''
            ) as {{ column }},
            {% endfor -%}
            risks.*
        from {{ risks }} as risks
        {% for factor in tariff_factors() -%}
        left join (
            select value, level from {{ found }} as found where factor = {{ text_literal(factor) }}
        ) as level_{{ loop.index }}s
            on risks.value_{{ loop.index }} = level_{{ loop.index }}s.value
        {% endfor %}
    ) as levelled
    left join {{ adjusted_cells }} as adjusted
        on
            {% for factor in factors_of(tariff) -%}
            levelled.{{ level_column(factor) }} = adjusted.{{ level_column(factor) }} and
            {% endfor -%}
            levelled.coverage = adjusted.coverage
{%- endmacro %}
