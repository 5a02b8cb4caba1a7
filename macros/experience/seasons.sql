{# Each month of each span of days in `relation`, with the `share` of the span's days that it holds. #}
{% macro span_months(relation, columns) -%}
    (
        select
            *,
            (
                {{ days_from(
                    'greatest(first_day, ' ~ month_start('month') ~ ')',
                    'least(last_day, last_day(' ~ month_start('month') ~ '))'
                ) }}
                + 1
            )
            / ({{ days_from('first_day', 'last_day') }} + 1) as share
        from (
            select *, {{ each_integer(month_number('first_day'), month_number('last_day')) }} as month
            from (select distinct {{ listed(columns) }}first_day, last_day from {{ relation }}) as spans
        ) as months
    )
{%- endmacro %}

{# By coverage and year, how much more than an average day its days are worth, in number and in cost. #}
{% macro season_years() -%}
    (
        select
            lived.coverage,
            lived.year,
            {% for measure in ['count', 'cost'] -%}
            1
            + coalesce(
                {{ ratio('sum(seasons.exposure * (seasons.' ~ measure ~ '_weight - 1))', 'lived.exposure') }}, 0
            ) as {{ measure }}_weight{{ ',' if not loop.last }}
            {% endfor %}
        from {{ ref('ratehouse', 'coverage_years') }} as lived
        left join {{ ref('ratehouse', 'season_weights') }} as seasons
            on {{ same('lived', 'seasons', ['coverage', 'year']) }}
        group by lived.coverage, lived.year, lived.exposure
    )
{%- endmacro %}
