{# Derived factors in the policies. Those that age wait for `situation_years`, which knows the day of each age. #}

{# The columns that ages are made of, by key. They travel there as raw_1, raw_2 and so on. #}
{% macro raw_columns() %}
    {% set rules, names = derivations(), {} %}
    {% for key in derivation_columns(rules, ageing(rules, priced_columns())) %}
        {% do names.update({key: 'raw_' ~ loop.index}) %}
    {% endfor %}
    {% do return(names) %}
{% endmacro %}

{# A policy row, as `derived_text` takes it. #}
{% macro policy_row(source, rules) %}
    {% set texts, columns = {}, derivation_columns(rules, priced_columns()) %}
    {% for key, column in columns.items() if key in source.columns %}
        {% set is_float = source.columns[key].type in ('double', 'float') and column.feeds and column.kind == 'text' %}
        {% do texts.update({key:
            as_name(source.columns[key]) if is_float
            else input_value(source, key, 'period' if column.kind == 'date' else 'text')
        }) %}
    {% endfor %}
    {% for key, column in columns.items() if column.feeds and not column.rule %}
        {% set choices = [key] %}
        {% for name in column.feeds | reverse %}{% do choices.append(header_key(name)) %}{% endfor %}
        {% do require_column(source, choices, ' (named in derived_factors)') %}
    {% endfor %}
    {% do return({'texts': texts, 'day': input_value(source, 'start_date', 'date')}) %}
{% endmacro %}

{# The note on why a row's factors cannot be worked out, or NULL. #}
{% macro row_derivation_fault(source, rules, row) -%}
    {% set years = [input_value(source, 'year', 'integer')] -%}
    {% if ageing(derivations_of(assumption_rows('derived_factors')), priced_columns()) -%}
        {% do years.extend(['year(' ~ setting_sql('valuation_date') ~ ')', setting_sql('tariff_year') ~ ' - 1']) -%}
        {% if not (setting('valuation_date') or setting('tariff_year')) -%}
            {% do require_column(source, ['start_date', 'year'], ' (ages need a day; or set valuation_date)') -%}
        {% endif -%}
    {% endif -%}
    {% set last_of_year = 'try_cast(cast(coalesce(' ~ years | join(', ') ~ ") as string) || '-12-31' as date)" -%}
    {% set latest = 'coalesce(' ~ add_days(row.day, 31) ~ ', ' ~ last_of_year ~ ')' -%}
    case
        {% for each in derivation_faults(rules, priced_columns(), row, latest) -%}
        when {{ each.when }}
            then {{ fault(each.code, each.column, each.value, type=each.type, factor=each.factor) }}
        {% endfor -%}
        when false then ''
    end
{%- endmacro %}

{# The day in `year` that a term which began on `opening` has its anniversary. That of 29 February is 1 March. #}
{% macro anniversary(opening, year) -%}
    {{ add_days('make_date(cast(' ~ year ~ ' as int), month(' ~ opening ~ '), 1)', 'day(' ~ opening ~ ') - 1') }}
{%- endmacro %}

{% macro last_anniversary(opening, day) -%}
    {% set own = anniversary(opening, 'year(' ~ day ~ ')') -%}
    case when {{ own }} <= {{ day }} then {{ own }} else {{ anniversary(opening, 'year(' ~ day ~ ') - 1') }} end
{%- endmacro %}

{% macro first_day_of_rates(tariff_year) -%}
    coalesce({{ setting_sql('rates_effective_date') }}, make_date(cast({{ tariff_year }} as int), 1, 1))
{%- endmacro %}

{#
    `periods`, with the day of their ages and that of their first renewal under the new rates. `given_year` is the year
    in which the row's own ages were true.
#}
{% macro with_age_days(periods) -%}
    {% set new_rates = first_day_of_rates('book.tariff_year') -%}
    {% set months -%}
        {{ month_number(new_rates) }} - {{ month_number('terms.opening') }}
        + case when day(terms.opening) < day({{ new_rates }}) then 1 else 0 end
    {%- endset -%}
    {% set renewal_month -%}
        {{ month_number('terms.opening') }} + terms.months * greatest(ceil(({{ months }}) / terms.months), 1)
    {%- endset -%}
    select
        periods.*,
        coalesce({{ last_anniversary('terms.opening', 'periods.last_day') }}, periods.first_day) as age_day,
        coalesce({{ add_days(month_start(renewal_month), 'day(terms.opening) - 1') }}, {{ new_rates }}) as renewal_day,
        year(coalesce({{ last_anniversary('terms.opening', 'periods.row_start') }}, periods.first_day)) as given_year
    from {{ periods }} as periods
    cross join {{ ref('ratehouse', 'book') }} as book
    left join {{ ref('ratehouse', 'term_openings') }} as terms
        on {{ same('periods', 'terms', ['contract_id', 'coverage']) }} and periods.row_start >= terms.opening
        and periods.row_start < terms.next_opening
{%- endmacro %}

{#
    What ages change in a row of `with_age_days`, by column. `renewal_values` has the value at renewal of each factor
    that ages, with bars between them.
#}
{% macro aged_columns() %}
    {% set rules, texts, columns, values = derivations(), raw_columns(), {}, [] %}
    {% set now, later = {'texts': texts, 'day': 'age_day', 'years': '(year(age_day) - given_year)'},
        {'texts': texts, 'day': 'renewal_day', 'years': 'greatest(year(renewal_day) - given_year, 0)'} %}
    {% for factor in ageing(rules, tariff_factors()) %}
        {% do columns.update({level_column(factor): derived_text(rules, factor, now)}) %}
        {% do values.append('replace(' ~ derived_text(rules, factor, later) ~ ", '|', '')") %}
    {% endfor %}
    {% do columns.update({'renewal_values': values | join(" || '|' || ")} if values else {}) %}
    {% set surcharge -%}
        {% call(column) largest_surcharge('surcharge') -%}
            {{ without_noise(derived_number(rules, column, later)) if ageing(rules, [column]) else 'null' }}
        {%- endcall %}
    {%- endset %}
    {% do return(dict(columns, surcharge=surcharge) if texts else {}) %}
{% endmacro %}
