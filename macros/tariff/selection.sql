{# The inputs of the UDF `select_rates`: the CTEs of a `with` clause, and the fields that it reads of each. #}
{% macro selection_inputs(needs_numbers) -%}
    rates as (
        select * from {{ ref('ratehouse', 'rate_tables') }}
        where
            term <> '{{ cell_term() }}' and coverage in (
                select priced.coverage from {{ ref('ratehouse', 'base_rates') }} as priced
                where priced.base_premium is not null
            )
    ),

    coverages as (
        select distinct coverage from rates
    ),

    levels as (
        select coverages.coverage, pieces.* from coverages
        cross join {{ ref('ratehouse', 'level_pieces') }} as pieces
    ),

    -- Only an edit needs the numbers inside a step.
    level_values as (
        select
            coverages.coverage, known.factor, known.level,
            case
                when {{ needs_numbers }} and known.lower_bound is not null
                    then {{ without_noise(parse_text('known.value', 'number')) }}
            end as number,
            coalesce(round(sum(given.exposure), 6), 0) as exposure
        from coverages
        cross join {{ ref('ratehouse', 'factor_levels') }} as known
        left join {{ ref('ratehouse', 'coverage_values') }} as given
            on coverages.coverage = given.coverage and {{ same('known', 'given', ['factor', 'value']) }}
        group by all
    ),

    edits as (
        select coverages.coverage, {{ listed(selection_fields().edits[1:], 'given') }}given.row_number
        from coverages
        inner join {{ assumption('tariff_edits') }} as given
            on coverages.coverage = coalesce(given.coverage, coverages.coverage)
    ),

    held as (
        select coverage from {{ coverage_targets() }} as targets
        where basis = 'hold'
    ),

    -- A frequency and a severity were never sold as they stand, and a cell's adjustment cannot be taken back.
    in_force as (
        select * from {{ ref('ratehouse', 'rates_in_force') }}
        where
            is_current and (
                coverage not in (select held.coverage from held)
                or (
                    target in ('selected', 'premium') and coverage not in (
                        select cells.coverage from {{ ref('ratehouse', 'rate_tables') }} as cells
                        where cells.term = '{{ cell_term() }}'
                    )
                )
            )
    ),

    rules as (
        select coverage, cast(null as string) as factor, cast(null as string) as direction from held
        {% for target in targets() -%}
        union distinct
        select coverage, factor, direction from ({{ factor_rules(target) }}) as given
        where direction is not null
        {% endfor %}
    )
{%- endmacro %}

{% macro selection_fields() %}
    {% do return({
        'rates': rate_fields(true),
        'levels': ['factor', 'level', 'position', 'lower_bound', 'upper_bound', 'is_whole'],
        'level_values': ['factor', 'level', 'number', 'exposure'],
        'edits': ['row_number', 'action', 'reason', 'term', 'from_level', 'to_level', 'value'],
        'in_force': rate_fields(),
        'rules': ['factor', 'direction'],
    }) %}
{% endmacro %}

{# One table of that step, with the names of its terms. #}
{% macro selected_rows(table) -%}
    (select *, {{ row_term() }} as term from {{ rows_of('fitted_selection', table) }} as found)
{%- endmacro %}

{% macro control_factors() %}
    {% set named = assumption_rows('factor_rules') | selectattr('role', 'eq', 'control') | map(attribute='factor') %}
    {% do return(named | select('in', tariff_factors()) | unique(case_sensitive=true) | list) %}
{% endmacro %}

{# Whether renewals need their own values: for their ages, for an edit, or to tell what stands in for a control. #}
{% macro renews_by_profile() %}
    {% set reasons = [ageing(derivations(), tariff_factors()), is_selected(), control_factors()] %}
    {% do return(reasons | select | list | length > 0) %}
{% endmacro %}

{# The columns of tariff_terms that owe nothing to the selection. #}
{% macro term_columns() %}
    {% do return([
        'coverage', 'tariff_year', 'base_frequency', 'base_premium', 'excess_load', 'frequency_trend', 'trend',
        'credibility_method', 'balance', 'coefficient_floor', 'coefficient_cap', 'safety', 'fixed_cost',
        'variable_cost', 'commission', 'profit', 'minimum_premium', 'fee', 'tax',
    ]) %}
{% endmacro %}
