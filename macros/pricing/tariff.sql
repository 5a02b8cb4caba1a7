{#
    A tariff is one value: the parts below, which are queries on its published tables. The stored quotes, monitoring and
    the workbook all price from them. `tariff` is none for this build's own, or the var that names a finished one.
#}
{% macro tariff_value() %}
    {% do return({
        'terms': tariff_rules(),
        'lookup': tariff_lookup(),
        'fitted_ranges': tariff_ranges(),
        'rates': tariff_rates(),
        'edits': edited_rows(tariff_table('selected_rates', none)),
        'adjusted_cells': tariff_adjusted_cells(),
        'late_reports': 'select coverage, year, count_factor from ' ~ tariff_table('year_development', none),
        'classes': 'select coverage, class, estimate from ' ~ tariff_table('credibility_classes', none)
        ~ ' where selected',
    }) %}
{% endmacro %}

{# The command line gives `{files: prefix}` in place of a schema, with a Parquet file for each table. #}
{% macro tariff_table(table, tariff='monitored_tariff') %}
    {% if tariff is none %}{% do return(ref('ratehouse', table)) %}{% endif %}
    {% set given = var(tariff, '') %}
    {% if given is not mapping %}{% do return(given ~ '.' ~ table) %}{% endif %}
    {% do return('(' ~ file_query(given.files ~ table ~ '.parquet', true) ~ ')') %}
{% endmacro %}

{# None are known when dbt compiles before the first run. #}
{% macro stored_columns(table, tariff) %}
    {% set relation = tariff_table(table, tariff) %}
    {% if tariff is none and not is_loaded(relation) %}{% do return({}) %}{% endif %}
    {% do return(columns_of('select * from ' ~ relation ~ ' as stored')) %}
{% endmacro %}

{% macro tariff_has(column, table, tariff='monitored_tariff') %}
    {% do return(column in stored_columns(table, tariff)) %}
{% endmacro %}

{# A column, or what stands for it where the release that built the tariff had none. #}
{% macro tariff_column(column, otherwise, table, tariff) -%}
    {{ column if tariff_has(column, table, tariff) else otherwise ~ ' as ' ~ column }}
{%- endmacro %}

{# By coverage: the base rates, the loadings and the rules of experience rating. #}
{% macro tariff_rules() -%}
    {% set rules = tariff_table('credibility_parameters', none) -%}
    {% set later = {
        'effective_date': 'make_date(cast(tariff_year as int), 1, 1)', 'basis': 'cast(null as string)',
        'selected_floor': 'cast(null as double)', 'selected_cap': 'cast(null as double)', 'adds_loadings': 1,
        'edit_balance': 1, 'rate_level': 1,
    } if execute and not tariff_has('rate_level', 'tariff_terms', none) else {} -%}
    select
        terms.*,
        {% for column, otherwise in later.items() %}{{ otherwise }} as {{ column }}, {% endfor %}
        case when counts.method is null then 0 else 1 end as rates_counts,
        counts.k,
        coalesce(nullif(counts.collective, 0), 1) as collective,
        coalesce(counts.discount, 1) as discount,
        coalesce(counts.power, 0) as power,
        counts.pivot_frequency,
        case when costs.method is null then 0 else 1 end as rates_costs,
        costs.k as severity_k,
        coalesce(nullif(costs.collective, 0), 1) as severity_collective,
        coalesce((select max(last_year) from {{ rules }}), terms.tariff_year - 1) as last_year,
        {{ setting('credibility_years') or 1000 }} as history_years
    from {{ tariff_table('tariff_terms', none) }} as terms
    left join {{ rules }} as counts on terms.coverage = counts.coverage and terms.credibility_method = counts.method
    left join {{ rules }} as costs
        on terms.coverage = costs.coverage and costs.method = 'severity' and {{ setting('severity_credibility') }}
{%- endmacro %}

{# The first number of each step that the book's numbers were cut into. #}
{% macro tariff_steps(tariff) -%}
    select factor, level, min(lower_bound) as step_start from {{ tariff_table('factor_levels', tariff) }} as known
    where treatment = 'found step'
    group by factor, level
{%- endmacro %}

{% macro holds_step(rates, steps) -%}
    {{ rates }}.factor = {{ steps }}.factor and {{ rates }}.second_factor is null
    and coalesce({{ rates }}.lower_bound, {{ rates }}.upper_bound) is not null
    and {{ steps }}.step_start >= coalesce({{ rates }}.lower_bound, -1e308)
    and {{ steps }}.step_start < coalesce({{ rates }}.upper_bound, 1e308)
{%- endmacro %}

{# `rate_tables`, with a one-way row repeated for each step that it holds. They share its exposure. #}
{% macro tariff_rates(tariff=none) -%}
    {% set row = 'partition by rates.coverage, rates.target, rates.term, rates.level, rates.second_level' -%}
    {% set later = {
        'excess_relativity': 'cast(1 as double)', 'third_factor': 'cast(null as string)',
        'third_level': 'cast(null as string)', 'third_lower_bound': 'cast(null as double)',
        'third_upper_bound': 'cast(null as double)', 'third_position': 'cast(null as bigint)',
    } -%}
    {% set stored = stored_columns('rate_tables', tariff) -%}
    select
        {{ listed(['coverage', 'target', 'term', 'factor', 'position', 'relativity', 'second_position'], 'rates') }}
        {{ listed(['second_factor', 'second_level', 'second_lower_bound', 'second_upper_bound'], 'rates') }}
        {% for column, otherwise in later.items() -%}
        {{ 'rates.' ~ column if column in stored else otherwise }} as {{ column }},
        {% endfor -%}
        coalesce(steps.level, rates.level) as level,
        case
            when lag(steps.level) over ({{ row }} order by steps.step_start) is null then rates.lower_bound
            else steps.step_start
        end as lower_bound,
        coalesce(lead(steps.step_start) over ({{ row }} order by steps.step_start), rates.upper_bound) as upper_bound,
        rates.exposure / greatest(count(steps.level) over ({{ row }}), 1) as exposure
    from {{ tariff_table('rate_tables', tariff) }} as rates
    left join ({{ tariff_steps(tariff) }}) as steps on {{ holds_step('rates', 'steps') }}
{%- endmacro %}

{#
    What leads to each level: a `name`, a range of numbers, or a `code`, which is a name as floats may have spelled it.
#}
{% macro tariff_lookup(tariff=none) -%}
    with known as (
        select
            factor, value, level, lower_bound, treatment, exposure,
            {{ tariff_column('band', 'level', 'factor_levels', tariff) }}
        from {{ tariff_table('factor_levels', tariff) }} as levels
    ),

    -- A band's name stands for the step in its middle.
    bands as (
        select
            *,
            sum(exposure) over (partition by factor, band order by lower_bound, value)
            >= 0.4999 * sum(exposure) over (partition by factor, band) as is_past_middle
        from known
        where treatment = 'found step' and band <> value
    ),

    candidates as (
        select factor, value as name, level, 1 as priority from known
        where
            treatment in ('given group', 'given band')
            or (treatment in ('as it came', 'missing code') and value <> level)
        union all
        -- Otherwise 999.0 would be read as a number, in the last step.
        select factor, level || '.0' as name, level, 1 as priority from known
        where treatment = 'missing code'
        union all
        select factor, level as name, level, 2 as priority from known
        union all
        -- A place can have a rate without ever having had a risk.
        select factor, level as name, level, 2 as priority from {{ tariff_table('rate_tables', tariff) }} as rates
        where latitude is not null
        union all
        select factor, band as name, min_by(level, lower_bound) as level, 3 as priority from bands
        where is_past_middle
        group by factor, band
        union all
        -- The name of a row of several steps stands for the first.
        select rates.factor, rates.level as name, min_by(steps.level, steps.step_start) as level, 4 as priority
        from {{ tariff_table('rate_tables', tariff) }} as rates
        inner join ({{ tariff_steps(tariff) }}) as steps on {{ holds_step('rates', 'steps') }}
        group by rates.factor, rates.level
    ),

    names as (
        select factor, name, min_by(level, priority) as level from candidates
        group by factor, name
    ),

    -- The assumptions at hand are not those of a second tariff.
    given_bands as (
        select *, lead(lower_bound) over (partition by factor order by lower_bound) as upper_bound
        from {{ assumption('factor_bands') }} as given
        where {{ tariff != 'second_tariff' }}
    ),

    ranges as (
        select factor, level, lower_bound, upper_bound from given_bands
        semi join known on {{ same('given_bands', 'known', ['factor', 'level']) }}
        union all
        select
            factor,
            level,
            case when lag(level) over steps is not null then lower_bound end as lower_bound,
            lead(lower_bound) over steps as upper_bound
        from (select factor, level, min(lower_bound) as lower_bound from known group by factor, level) as starts
        where lower_bound is not null and factor not in (select given_bands.factor from given_bands)
        window steps as (partition by factor order by lower_bound)
    )

    select factor, level, name, null as code, null as lower_bound, null as upper_bound from names
    union all
    select factor, min(level) as level, null as name, code, null as lower_bound, null as upper_bound
    from (select *, {{ code_of('name') }} as code from names) as coded
    group by factor, code
    having count(distinct level) = 1
    union all
    select factor, level, null as name, null as code, lower_bound, upper_bound from ranges
{%- endmacro %}

{#
    For each factor that is rated as a number, the range that was fitted. A number is far outside it when it is beyond
    it by half its width, when it is under a quarter of a positive start, or when it is the first to be negative.
#}
{% macro tariff_ranges(tariff=none) -%}
    {% set margin = '(max(number) - min(number)) / 2' -%}
    select
        factor,
        min_by(value, number) || ' to ' || max_by(value, number) as fitted_range,
        greatest(min(number) - {{ margin }}, case when min(number) >= 0 then min(number) / 4 end) as least_usual,
        max(number) + {{ margin }} as most_usual
    from (
        select factor, {{ code_of('value') }} as value, try_cast(value as double) as number
        from {{ tariff_table('factor_levels', tariff) }} as known
        where treatment in ('found step', 'found band', 'given band')
    ) as numbers
    group by factor
{%- endmacro %}

{# Only a forced model, or a tariff of format 1, adjusts whole cells. They go by the factors of the frequency. #}
{% macro tariff_adjusted_cells(tariff=none) -%}
    select
        {% for factor in factors_of(tariff) -%}
        cells.{{ identifier(factor_column(factor)) }} as {{ level_column(factor) }},
        {% endfor -%}
        cells.coverage,
        min(cells.cell_id) as cell_id
    from {{ tariff_table('tariff_cells', tariff) }} as cells
    inner join {{ tariff_table('rate_tables', tariff) }} as rates
        on cells.coverage = rates.coverage and cells.cell_id = rates.position
    where rates.term = '{{ cell_term() }}'
    group by all
{%- endmacro %}

{% macro factors_of(tariff, name='factors') %}
    {% if tariff is none %}{% do return(setting(name)) %}{% endif %}
    {% set query %}
        select value from {{ tariff_table('build_info', tariff) }} as facts
        where kind = 'setting' and name = '{{ name }}'
    {% endset %}
    {% do return(fromjson(run_query(query).rows[0][0]) if execute else []) %}
{% endmacro %}
