{# The call of a frequency or severity fit, and its tables. #}

{# What is fitted. Each has a step <target>_fits and a setting <target>_model. #}
{% macro targets() %}{% do return(['frequency', 'severity']) %}{% endmacro %}

{% macro piece_columns() %}
    {% do return(level_columns() | map('replace', 'level', 'piece') | list) %}
{% endmacro %}

{# What a UDF reads of fit_cells and of level_pieces. #}
{% macro cell_fields() %}
    {% do return(['fit_cell_id', 'cell_id', 'exposure'] + piece_columns()) %}
{% endmacro %}

{% macro piece_fields() %}
    {% do return([
        'factor', 'piece', 'level', 'position', 'lower_bound', 'upper_bound', 'is_whole', 'is_place', 'latitude',
        'longitude', 'band', 'band_start',
    ]) %}
{% endmacro %}

{% macro forced_model(target) %}
    {% do return(setting(target ~ '_model')) %}
{% endmacro %}

{% macro is_plain(target) %}
    {% do return(forced_model(target) != 'auto' and not forced_model(target).endswith('_smooth')) %}
{% endmacro %}

{# A plain model that is forced prices by band, so the whole tariff does. #}
{% macro rates_on_bands() %}
    {% for target in targets() if is_plain(target) %}{% do return(true) %}{% endfor %}
    {% do return(false) %}
{% endmacro %}

{# Each coverage's rules for a target. A row that names the coverage wins, then one that names the target. #}
{% macro factor_rules(target) -%}
    {% set precedence -%}
        case when given.coverage is null then 0 else 2 end + case when given.target is null then 0 else 1 end
    {%- endset -%}
    select
        coverages.coverage,
        '{{ target }}' as target,
        {% for column in ['direction', 'role'] -%}
        max_by(given.{{ column }}, case when given.{{ column }} is not null then {{ precedence }} end) as {{ column }},
        {% endfor -%}
        given.factor
    from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
    inner join {{ assumption('factor_rules') }} as given
        on coverages.coverage = coalesce(given.coverage, coverages.coverage)
    where coalesce(given.target, '{{ target }}') = '{{ target }}'
    group by coverages.coverage, given.factor
{%- endmacro %}

{# What a UDF reads of rows that are shaped as rate_tables. #}
{% macro rate_fields(with_position=false) %}
    {% do return(['target', 'exposure', 'relativity'] + side_columns(with_position) | list) %}
{% endmacro %}

{# The rates that a target's fit starts from. A tariff of premiums alone is put on the frequency. #}
{% macro starting_rates(target) -%}
    select * from {{ ref('ratehouse', 'rates_in_force') }}
    where
        is_start and (
            target = '{{ target }}'
            or (target in ('selected', 'premium') and (factor is null or {{ target == 'frequency' }}))
        )
{%- endmacro %}

{#
    Continues a `with` clause. `experience` names the relation that is fitted, and its fields. The target `premiums`
    takes the frequency's rules, and has no start.
#}
{% macro call_fit(target, factors, experience, options, cells=none) -%}
    {% set inputs = {cells or ref('ratehouse', 'fit_cells'): cell_fields()} -%}
    {% do inputs.update(experience) -%}
    {% do inputs.update(
        {
            'pieces': piece_fields() + ['starts_step', 'is_merged'], 'rules': ['factor', 'direction', 'role'],
            'overrides': ['factor', 'level', 'relativity']
        }
    ) -%}
    {% do inputs.update({'starts': rate_fields()} if target in targets() else {}) -%}
    {% do options.update(
        settings(
            'model_search', 'max_pairs', 'tariff_detail', factors=factors, tariff_factors=tariff_factors(),
            interactions=interaction_pairs()
        )
    ) -%}
    rules as (
        {{ factor_rules(target if target in targets() else 'frequency') }}
    ),

    {% if target in targets() -%}
    starts as (
        {{ starting_rates(target) }}
    ),
    {%- endif %}

    overrides as (
        select * from {{ assumption('relativity_overrides') }} as given
        where target = '{{ target }}'
    ),

    own_steps as (
        select * from {{ ref('ratehouse', 'coverage_steps') }}
        where
            coverage is not null
            and factor in (select steps.factor from {{ ref('ratehouse', 'factor_steps') }} as steps)
    ),

    own_cuts as (
        select coverage, factor, lower_bound from own_steps
        {% for side in term_sides() if target in targets() -%}
        union distinct
        select coverage, {{ side }}factor as factor, {{ side }}lower_bound as lower_bound from starts
        {% endfor %}
    ),

    -- An override names one of the book's levels, so its factor keeps them all apart.
    pieces as (
        select
            coverages.coverage,
            pieces.*,
            stepped.factor is null or fixed.factor is not null or pieces.lower_bound is null
            or own_cuts.factor is not null as starts_step,
            fixed.factor is null
            and pieces.factor in (select steps.factor from {{ ref('ratehouse', 'factor_steps') }} as steps) as is_merged
        from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
        cross join {{ ref('ratehouse', 'level_pieces') }} as pieces
        {% for name, relation in {'stepped': 'own_steps', 'fixed': 'overrides'}.items() -%}
        left join (select distinct coverage, factor from {{ relation }}) as {{ name }}
            on coverages.coverage = {{ name }}.coverage and pieces.factor = {{ name }}.factor
        {% endfor -%}
        left join own_cuts
            on coverages.coverage = own_cuts.coverage and {{ same('pieces', 'own_cuts', ['factor', 'lower_bound']) }}
    )

    {{ call_udf('fit_' ~ target, inputs, keys=['coverage'], options=options) }}
    -- depends_on: {{ ref('ratehouse', 'cell_gate') }}
{%- endmacro %}

{# One table of the fits, with its coverage and target. #}
{% macro fitted(table, only=none) -%}
    (
        {% for target in only or targets() -%}
        select coverage, '{{ target }}' as target, {{ unnest_structs('fits.' ~ table) }}
        from {{ ref('ratehouse', target ~ '_fits') }} as fits
        {{ 'union all' if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}

{#
    By coverage, the gamma shape of the risk that the factors leave. On a book too large for the GLM, the tariff gives
    it.
#}
{% macro risk_shapes() -%}
    {{ rows_of('frequency_fits', 'hidden_risk') }}
{%- endmacro %}
