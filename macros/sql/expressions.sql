{# Expressions that read the same on every engine. #}

{% macro sql_type(type) %}
    {% do return({'number': 'double', 'integer': 'bigint', 'date': 'date', 'boolean': 'boolean'}.get(type, 'string')) %}
{% endmacro %}

{% macro typed_literal(value, type) -%}
    cast({{ 'null' if value is none else text_literal(value | string) }} as {{ sql_type(type) }})
{%- endmacro %}

{# NULL, never infinity or an error, when the denominator is 0. #}
{% macro ratio(numerator, denominator) -%}
    cast({{ numerator }} as double) / nullif({{ denominator }}, 0)
{%- endmacro %}

{% macro total(expression) -%}
    cast(coalesce(sum({{ expression }}), 0) as bigint)
{%- endmacro %}

{# Months are counted from January of year 0, so that periods are integer arithmetic. #}
{% macro month_number(date) -%}
    (year({{ date }}) * 12 + month({{ date }}) - 1)
{%- endmacro %}

{% macro month_start(number) -%}
    make_date(cast(floor(({{ number }}) / 12) as int), cast(({{ number }}) % 12 + 1 as int), 1)
{%- endmacro %}

{% macro days_in_year(year) -%}
    cast(
        case when {{ year }} % 4 = 0 and ({{ year }} % 100 <> 0 or {{ year }} % 400 = 0) then 366 else 365 end as double
    )
{%- endmacro %}

{# Dates outside 1901-2199 stand for "unknown" or "never". #}
{% macro is_sentinel(date) -%}
    ({{ date }} not between date '1901-01-01' and date '2199-12-31')
{%- endmacro %}

{#
    Exposures within `width` of each other, on a log scale, share a bucket. The offset keeps round numbers off the
    edges.
#}
{% macro exposure_bucket(exposure, width) -%}
    floor(ln(nullif({{ exposure }}, 0)) / {{ width }} + 0.4321)
{%- endmacro %}

{# A number to twelve digits, which drops what arithmetic on floats leaves: 56.99999999999999 is 57. #}
{% macro without_noise(number) -%}
    {% set scale = 'power(10, least(12, 11 - floor(log10(abs(' ~ number ~ ')))))' -%}
    case
        when abs({{ number }}) < 1e11 and {{ number }} % 1 <> 0
            then round({{ number }} * {{ scale }}) / {{ scale }} else {{ number }}
    end
{%- endmacro %}

{#
    What a code is compared by, since it may have gone through a column of floats: 3.0 and 2.9999999999999996 are 3.
    True is true.
#}
{% macro code_of(text) -%}
    {{ replace_all(
        'case when ' ~ is_truth_word(text) ~ ' then lower(' ~ text ~ ') when '
        ~ matches(text, '^-?[0-9]{1,9}\\.[0-9]{10,}$') ~ ' then cast('
        ~ without_noise('try_cast(' ~ text ~ ' as double)') ~ ' as string) else ' ~ text ~ ' end',
        '\\.0+$', ''
    ) }}
{%- endmacro %}

{% macro is_truth_word(text) %}lower({{ text }}) in ('true', 'false'){% endmacro %}

{# A NULL bound is open. #}
{% macro clamped(value, lowest, highest) -%}
    least(greatest({{ value }}, {{ lowest }}), {{ highest }})
{%- endmacro %}

{# The start of a day, in years of twelve equal months: 1 July 2022 is 2022.5. #}
{% macro in_years(date) -%}
    (({{ month_number(date) }} + (day({{ date }}) - 1) / day(last_day({{ date }}))) / 12)
{%- endmacro %}
