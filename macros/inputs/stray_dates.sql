{#
    One row, with the `earliest` and `latest` date of the body of the data. `dates` has a row for each `day`, with its
    `copies`.

    A few dates beyond a gap are strays, if the gap is long beside the spacing of the ten dates on its inner side. So
    the thin tail of late settlements stays, and so does a book whose dates are all a year apart.
#}
{% macro body_of_dates(dates, least_late_gap, least_late_body=0) -%}
    select
        least(
            coalesce(
                max(case when {{ is_stray_side('before', 'spacing_after', 731) }} then next_day end), date '1901-01-01'
            ),
            {{ setting_sql('earliest_date') }}
        ) as earliest,
        greatest(
            coalesce(
                min(
                    case
                        when copies >= {{ least_late_body }}
                            and {{ is_stray_side('copies - before', 'spacing_before', least_late_gap) }}
                            then day
                    end
                ),
                date '2199-12-31'
            ),
            {{ setting_sql('latest_date') }}, {{ setting_sql('valuation_date') }}
        ) as latest
    from (
        select
            day,
            lead(day) over (order by day) as next_day,
            sum(copies) over (order by day) as before,
            sum(copies) over () as copies,
            {{ ratio(days_from('(min(day) over earlier)', 'day'), '(count(*) over earlier) - 1') }} as spacing_before,
            {{ ratio(
                days_from('(min(day) over later)', '(max(day) over later)'), '(count(*) over later) - 1'
            ) }} as spacing_after
        from {{ dates }}
        where not {{ is_sentinel('day') }}
        window
            earlier as (order by day rows between 10 preceding and current row),
            later as (order by day rows between 1 following and 11 following)
    ) as gaps
{%- endmacro %}

{% macro is_stray_side(beyond, spacing, least_gap) -%}
    {{ beyond }} <= least(greatest(3, 0.02 * copies), copies / 4) and {{ days_from('day', 'next_day') }} > case
        when copies < 40 then greatest(3 * coalesce({{ spacing }}, 365), 1826)
        else least(
            greatest(80 * coalesce({{ spacing }}, 365), {{ least_gap }}),
            greatest(3 * coalesce({{ spacing }}, 365), 1096)
        )
    end
{%- endmacro %}

{#
    Two branches of a row's reason. `prefix` qualifies `earliest` and `latest`. `shown` is the cell, where the date only
    stands for it.
#}
{% macro when_stray(name, date, prefix, late_setting, shown=none) -%}
    {% set value = 'cast(' ~ (shown or date) ~ ' as string)' -%}
    when {{ date }} < {{ prefix }}earliest and not {{ is_sentinel(date) }}
        then {{ fault('stray_early_date', name, value) }}
    when {{ date }} > {{ prefix }}latest and not {{ is_sentinel(date) }}
        then {{ fault('stray_late_date', name, value, setting=late_setting) }}
{%- endmacro %}

{# A year without a date stands at its middle. #}
{% macro middle_of(year) -%}
    case when {{ year }} between 1901 and 2199 then make_date(cast({{ year }} as int), 7, 1) end
{%- endmacro %}
