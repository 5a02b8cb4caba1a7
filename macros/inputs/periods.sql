{# Periods as people write them: 2023, 2023/24, 2023H2, 2023Q2, 2023-04, 202304 or 2023-04-01. #}

{% macro period_grain(text) -%}
    case
        when {{ matches(text, '^[12][0-9]{3}(\\.0+)?$') }} then 'year'
        when {{ matches(text, '^[12][0-9]{3}[ -]?[HhSs][12]$') }} then 'half'
        when {{ matches(text, '^[12][0-9]{3}[ -]?[QqTt][1-4]$') }} then 'quarter'
        when {{ matches(text, '^[12][0-9]{3}[-Mm/]?(0[1-9]|1[0-2])$') }} then 'month'
        when {{ matches(text, '^[12][0-9]{3}-(0[1-9]|1[0-2])-01') }} then 'date'
    end
{%- endmacro %}

{# The number of the month in which the period starts. #}
{% macro period_month(text) -%}
    {% set year = 'try_cast(substr(' ~ text ~ ', 1, 4) as bigint) * 12' -%}
    {% set last_digit = 'try_cast(right(' ~ text ~ ', 1) as bigint)' -%}
    case {{ period_grain(text) }}
        when 'year' then {{ year }}
        when 'half' then {{ year }} + 6 * ({{ last_digit }} - 1)
        when 'quarter' then {{ year }} + 3 * ({{ last_digit }} - 1)
        when 'month' then {{ year }} + try_cast(right({{ text }}, 2) as bigint) - 1
        when 'date' then {{ year }} + try_cast(substr({{ text }}, 6, 2) as bigint) - 1
    end
{%- endmacro %}

{# The same for a split year. 2010/11 is also a month, so its triangle decides which is meant. #}
{% macro split_year_month(text) -%}
    {% set year = 'try_cast(substr(' ~ text ~ ', 1, 4) as bigint)' -%}
    case
        when {{ matches(text, '^[12][0-9]{3} ?[-/] ?([12][0-9])?[0-9][0-9]$') }}
            and try_cast(right({{ text }}, 2) as bigint) = ({{ year }} + 1) % 100
            then {{ year }} * 12 + {{ setting('fiscal_year_start') - 1 }}
    end
{%- endmacro %}

{# An assumption that names origins, with `origin_month` beside each. #}
{% macro with_origin_months(name) -%}
    (
        select
            given.*,
            coalesce(
                {{ period_month('numbered.meant') }},
                case when layouts.has_split_years then {{ split_year_month('given.origin') }} end,
                {{ period_month('given.origin') }},
                {{ split_year_month('given.origin') }}
            ) as origin_month
        from {{ assumption(name) }} as given
        left join (
            select distinct triangle, has_split_years
            from {{ ref('ratehouse', 'checked_triangles') }}
            where has_split_years
        ) as layouts
            on given.triangle = layouts.triangle
        left join {{ ref('ratehouse', 'numbered_periods') }} as numbered
            on given.origin = numbered.given and numbered.is_origin and (
                given.triangle = numbered.triangle
                or given.triangle in (
                    numbered.triangle || '/{{ triangle_measures() | join("', numbered.triangle || '/") }}'
                )
            )
    )
{%- endmacro %}
