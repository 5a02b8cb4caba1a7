{# From a risk's levels and values to the rows of selected_rates that hold it. An edit may have split a level. #}

{# Whether this build has edits or targets. #}
{% macro is_selected() %}
    {% set given = [has_rows('tariff_edits'), has_rows('rate_targets')] %}
    {% do return(given[0] or given[1]) %}
{% endmacro %}

{# The rows that differ from the technical ones, with the `multiplier` between them. The level '' has the average. #}
{% macro edited_rows(rates) -%}
    select coverage, term, {{ listed(side_columns()) }}relativity / technical_relativity as multiplier
    from {{ rates }} as rates
    where factor is not null and relativity <> technical_relativity
    union all
    select
        coverage, term, {{ sides_of(factor='factor', level="''", position=-1) }}
        {{ ratio('sum(exposure * relativity)', 'sum(exposure * technical_relativity)') }} as multiplier
    from {{ rates }} as rates
    where factor is not null and second_factor is null
    group by coverage, term, factor
    having bool_or(relativity <> technical_relativity)
{%- endmacro %}

{# The numbers of the factors that these rows have. #}
{% macro factors_in(rates) %}
    {% set query -%}
        {% for side in term_sides() -%}
        select {{ factor_number(side ~ 'factor') }} as number from {{ rates }} as rates
        {{ 'union distinct' if not loop.last }}
        {% endfor %}
    {%- endset %}
    {% set numbers = run_query(query).rows | map('first') | select | map('int') | list if execute else [] %}
    {% do return(numbers | sort) %}
{% endmacro %}

{#
    For each `key` of the risks, the rows of `rates` that hold it. `risks` has level_n and value_n for these numbers.
    The name of a step stands for its first number.
#}
{% macro matched_rows(risks, key, rates, lookup, numbers) -%}
    {% set spot = ['factor', 'level', 'value'] -%}
    with given as (
        {% for number in numbers -%}
        select
            {{ key }}, coverage, {{ text_literal(tariff_factors()[number - 1]) }} as factor,
            level_{{ number }} as level, coalesce(value_{{ number }}, '') as value
        from {{ risks }}
        {{ 'union all' if not loop.last }}
        {% endfor %}
    ),

    sides as (
        {% for side in term_sides() -%}
        select
            coverage, term, {{ loop.index }} as side,
            {% for name in ['factor', 'level', 'lower_bound', 'upper_bound'] %}{{ side ~ name }} as {{ name }},
            {% endfor -%}
            {{ side }}position as position
        from {{ rates }} as rates
        {{ 'union distinct' if not loop.last }}
        {% endfor %}
    ),

    spots as (
        select
            {{ listed(spot, 'asked') }}
            case
                when asked.number >= ranges.first_number and asked.number < ranges.limit_number then asked.number
                else ranges.first_number
            end as number
        from (
            select *, {{ without_noise('try_cast(value as double)') }} as number
            from (select distinct {{ spot | join(', ') }} from given) as distinct_values
        ) as asked
        left join (
            select
                factor, level, min(coalesce(lower_bound, -1e308)) as first_number,
                max(coalesce(upper_bound, 1e308)) as limit_number
            from {{ lookup }} as lookup
            where coalesce(name, code) is null
            group by factor, level
        ) as ranges on {{ same('asked', 'ranges', ['factor', 'level']) }}
    ),

    matches as (
        select {{ listed(spot, 'spots') }}sides.coverage, sides.term, sides.side, sides.position
        from spots
        inner join sides on {{ same('spots', 'sides', ['factor', 'level']) }}
        where coalesce(sides.lower_bound, sides.upper_bound) is null
        union all
        select {{ listed(spot, 'spots') }}sides.coverage, sides.term, sides.side, sides.position
        from spots
        inner join (select * from sides where coalesce(lower_bound, upper_bound) is not null) as sides
            on
                spots.factor = sides.factor and spots.number >= coalesce(sides.lower_bound, -1e308)
                and spots.number < coalesce(sides.upper_bound, 1e308)
    ),

    places as (
        select
            {% for side in term_sides() -%}
            coalesce(max(case when matches.side = {{ loop.index }} then matches.position end), 0) as {{ side }}position,
            {% endfor -%}
            given.{{ key }}, given.coverage, matches.term
        from given
        inner join matches on {{ same('given', 'matches', ['coverage'] + spot) }}
        group by given.{{ key }}, given.coverage, matches.term
    )

    select places.{{ key }}, rates.*
    from places
    inner join {{ rates }} as rates on {{ same_row('places', 'rates') }}
{%- endmacro %}

{% macro same_row(left, right) -%}
    {{ same(left, right, ['coverage', 'term']) }}
    {% for side in term_sides() -%}
    and coalesce({{ left }}.{{ side }}position, 0) = coalesce({{ right }}.{{ side }}position, 0)
    {% endfor %}
{%- endmacro %}

{# The risks, with the `edit_relativity` that takes each from its technical relativities to its selected ones. #}
{% macro with_edits(risks, key, edits, lookup, numbers) -%}
    {% if numbers -%}
    select risks.*, coalesce(edited.multiplier, 1) as edit_relativity
    from {{ risks }} as risks
    left join (
        select {{ key }}, coverage, exp(sum(ln(multiplier))) as multiplier
        from ({{ matched_rows(risks, key, edits, lookup, numbers) }}) as matched
        group by {{ key }}, coverage
    ) as edited on {{ same('risks', 'edited', [key, 'coverage']) }}
    {%- else -%}
    select *, cast(1 as double) as edit_relativity from {{ risks }}
    {%- endif %}
{%- endmacro %}
