{# From a risk's levels to its relativities, by rows shaped as rate_tables, with a one-way row for each level. #}

{% macro cell_term() %}{% do return('cell adjustment') %}{% endmacro %}

{% macro term_name(factor, second_factor, third_factor) -%}
    case
        when {{ second_factor }} is not null then concat_ws(':', {{ factor }}, {{ second_factor }}, {{ third_factor }})
        when {{ factor }} in ('base', '{{ cell_term() }}') then {{ factor }} || ' (factor)'
        else {{ factor }}
    end
{%- endmacro %}

{# Continues a `with` clause. The last step, `by_pair`, has the entry of each pair or triple for its levels. #}
{% macro pair_entries(tables) -%}
    {% set term = ['coverage', 'target', 'term'] -%}
    singles as (
        select * from {{ tables }}
        where factor is not null and second_factor is null and term <> '{{ cell_term() }}'
    ),

    doubles as (
        select * from {{ tables }}
        where second_factor is not null
    ),

    sides as (
        {% for side in term_sides() -%}
        select
            {{ listed(term) }}{{ side }}factor as factor, {{ side }}level as level,
            {{ side }}lower_bound as lower_bound, {{ side }}upper_bound as upper_bound
        from doubles
        where {{ side }}factor is not null
        {{ 'union distinct' if not loop.last }}
        {% endfor %}
    ),

    -- The levels that each row or column of a pair holds.
    members as (
        select {{ listed(term + ['factor', 'level'], 'sides') }}sides.level as member from sides
        where coalesce(sides.lower_bound, sides.upper_bound) is null
        union all
        select {{ listed(term + ['factor', 'level'], 'sides') }}singles.level as member
        from (select * from sides where coalesce(lower_bound, upper_bound) is not null) as sides
        inner join singles on {{ same('sides', 'singles', ['coverage', 'target', 'factor']) }}
        where
            coalesce(singles.lower_bound, singles.upper_bound) is not null
            and coalesce(singles.lower_bound, -1e300) >= coalesce(sides.lower_bound, -1e300)
            and coalesce(singles.upper_bound, 1e300) <= coalesce(sides.upper_bound, 1e300)
    ),

    by_pair as (
        select
            {{ listed(term + ['factor', 'second_factor', 'third_factor', 'relativity'], 'doubles') }}
            one.member as level,
            other.member as second_level,
            third.member as third_level,
            doubles.level || ':' || doubles.second_level as entry
        from doubles
        inner join members as one on {{ same('doubles', 'one', term + ['factor', 'level']) }}
        inner join members as other
            on
                {{ same('doubles', 'other', term) }} and doubles.second_factor = other.factor
                and doubles.second_level = other.level
        left join members as third
            on
                {{ same('doubles', 'third', term) }} and doubles.third_factor = third.factor
                and doubles.third_level = third.level
    )
{%- endmacro %}

{# The numbers of the factors of each pair or triple that any coverage has. #}
{% macro rated_pairs(tables) %}
    {% set query %}
        select distinct
            {{ factor_number('factor') }} as one, {{ factor_number('second_factor') }} as other,
            coalesce({{ factor_number('third_factor') }}, 0) as third
        from {{ tables }} as rates
        where second_factor is not null
        order by one, other, third
    {% endset %}
    {% set pairs = [] %}
    {% for row in (run_query(query).rows if is_loaded(tables) or (execute and tables is string) else []) %}
        {% do pairs.append(row | map('int') | select | list) %}
    {% endfor %}
    {% do return(pairs) %}
{% endmacro %}

{% macro by_target() -%}
    max(case when target = 'frequency' then relativity end) as frequency,
    {% for target in targets() if target != 'frequency' -%}
    coalesce(max(case when target = '{{ target }}' then relativity end), 1){{ ' *' if not loop.last }}
    {% endfor -%}
    as severity,
{%- endmacro %}

{# Follows `pair_entries`. #}
{% macro pair_products() -%}
    select {{ by_target() }}coverage, factor, level, second_factor, second_level, third_factor, third_level
    from by_pair
    group by coverage, factor, level, second_factor, second_level, third_factor, third_level
{%- endmacro %}

{#
    `risks` has coverage, level_1, level_2... and a `cell_id`, which may be NULL. The level '' is priced at its factor's
    average. An adjustment is all that goes beyond the one-way terms. Each target but the frequency scales the cost of a
    claim, so the result has only `frequency` and `severity`. `stored_pairs` is a table of `pair_products`.
#}
{% macro with_relativities(risks, tables, pairs, stored_pairs=none) -%}
    {% set factors = tariff_factors() -%}
    with {{ pair_entries(tables) }},

    by_level as (
        select
            {{ by_target() }}max(case when target = 'severity' then excess_relativity end) as excess, coverage,
            factor, level
        from (
            select coverage, target, factor, level, relativity, excess_relativity from singles
            union all
            select
                coverage, target, factor, '' as level,
                {{ ratio('sum(exposure * relativity)', 'sum(exposure)') }} as relativity,
                {{ ratio(
                    'sum(exposure * relativity)', 'sum(exposure * relativity / excess_relativity)'
                ) }} as excess_relativity
            from singles
            group by coverage, target, factor
        ) as levels
        group by coverage, factor, level
    ),

    by_levels as (
        {{ 'select * from ' ~ stored_pairs if stored_pairs else pair_products() }}
    ),

    by_cell as (
        select {{ by_target() }}coverage, position as cell_id from {{ tables }}
        where term = '{{ cell_term() }}'
        group by coverage, position
    )

    select
        {% for part in ['frequency', 'severity'] -%}
        {% set adjustment -%}
            coalesce(by_cell.{{ part }}, 1)
            {%- for _ in pairs %} * coalesce(pair_{{ loop.index }}.{{ part }}, 1){% endfor %}
        {%- endset -%}
        {{ adjustment }} as {{ part }}_adjustment,
        {{ adjustment }}
        {%- for _ in factors %} * coalesce(factor_{{ loop.index }}.{{ part }}, 1){% endfor %} as {{ part }}_relativity,
        {% endfor -%}
        coalesce(base_rows.excess_relativity, 1)
        {%- for _ in factors %} * coalesce(factor_{{ loop.index }}.excess, 1){% endfor %} as excess_relativity,
        risks.*
    from {{ risks }} as risks
    left join (select * from {{ tables }} where factor is null and target = 'severity') as base_rows
        on risks.coverage = base_rows.coverage
    left join by_cell on {{ same('risks', 'by_cell', ['coverage', 'cell_id']) }}
    {% for factor in factors -%}
    {% set own = 'factor_' ~ loop.index -%}
    left join (select * from by_level where factor = {{ text_literal(factor) }}) as {{ own }}
        on risks.coverage = {{ own }}.coverage and risks.level_{{ loop.index }} = {{ own }}.level
    {% endfor -%}
    {% for numbers in pairs -%}
    {% set own, sides = 'pair_' ~ loop.index, term_sides()[:numbers | length] -%}
    left join (
        select * from by_levels
        where
            {% for side in sides -%}
            {{ side }}factor = {{ text_literal(factors[numbers[loop.index0] - 1]) }} and
            {% endfor -%}
            third_factor is {{ 'not' if numbers | length > 2 }} null
    ) as {{ own }}
        on
            {% for side in sides %}risks.level_{{ numbers[loop.index0] }} = {{ own }}.{{ side }}level and {% endfor %}
            risks.coverage = {{ own }}.coverage
    {% endfor %}
{%- endmacro %}

{% macro level_of(risks, factor) -%}
    case {{ factor }}
        {% for name in tariff_factors() %}
        when {{ text_literal(name) }} then {{ risks }}.level_{{ loop.index }} {% else %}when '' then ''
        {% endfor %}
    end
{%- endmacro %}

{% macro term_sides() %}{% do return(['', 'second_', 'third_']) %}{% endmacro %}

{# The columns that say which risks a row holds, with their types. #}
{% macro side_columns(with_position=true) %}
    {% set columns = {} %}
    {% set own = {'factor': 'string', 'level': 'string', 'lower_bound': 'double', 'upper_bound': 'double'} %}
    {% for side in term_sides() %}
        {% for name, type in (dict(own, position='bigint') if with_position else own).items() %}
            {% do columns.update({side ~ name: type}) %}
        {% endfor %}
    {% endfor %}
    {% do return(columns) %}
{% endmacro %}

{# Those columns, for the middle of a select list. The ones that are not given are NULL. #}
{% macro sides_of(with_position=true) -%}
    {% for name, type in side_columns(with_position).items() -%}
    cast({{ kwargs.get(name, 'null') }} as {{ type }}) as {{ name }},
    {% endfor %}
{%- endmacro %}

{# The name of a row's term, from those columns. #}
{% macro row_term() %}coalesce({{ term_name('factor', 'second_factor', 'third_factor') }}, 'base'){% endmacro %}
