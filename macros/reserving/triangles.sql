{% macro grain_months() %}
    {% do return({'year': 12, 'half': 6, 'quarter': 3, 'month': 1}[setting('triangle_grain')]) %}
{% endmacro %}

{# The first month of the origin period that holds a month. #}
{% macro origin_of(month) -%}
    ({{ month }} - ({{ month }} - {{ setting('fiscal_year_start') - 1 }}) % {{ grain_months() }})
{%- endmacro %}

{# One table of `triangle_fits`, with each row's `triangle`. #}
{% macro fitted_triangles(table) -%}
    (
        select family || measure as triangle, *
        from (
            select fits.family, {{ unnest_structs('fits.' ~ table) }}
            from {{ ref('ratehouse', 'triangle_fits') }} as fits
        ) as unnested
    )
{%- endmacro %}

{#
    Each triangle's batch. The measures of one name are a family, and stay together. An engine cannot spill the lists
    that it gathers for a UDF, so each statement gathers a bounded number of cells.
#}
{% macro triangle_batches() -%}
    select
        *,
        floor(
            (sum(origins * ages) over (order by family) - sum(origins * ages) over (partition by family)) / 400000
        ) as batch
    from (
        select *, left(triangle, length(triangle) - length(coalesce(measure, ''))) as family
        from {{ ref('ratehouse', 'triangles') }}
    ) as named
{%- endmacro %}

{# A post-hook. The model built the first batch, and its SQL is run again for each one that the table lacks. #}
{% macro insert_later_batches() %}
    {% set batches = 'select distinct batch from (' ~ triangle_batches()
        ~ ') as batches where batch > 0 and family not in (select done.family from ' ~ this ~ ' as done)' %}
    {% for row in (run_query(batches).rows if execute else []) %}
        {% do run_query(
            'insert into ' ~ this ~ ' '
            ~ model.compiled_code | replace('where batch = 0', 'where batch = ' ~ row[0] | int)
        ) %}
    {% endfor %}
    {% do return('') %}
{% endmacro %}

{# The selected reserves of the triangles that were built from the claims. #}
{% macro reserves_of_claims() -%}
    (
        select
            {{ listed(['triangle', 'coverage', 'measure'], 'triangles') }}
            {{ month_number('selected.origin') }} as origin_month,
            selected.latest,
            selected.reserve
        from {{ ref('ratehouse', 'selected_ultimates') }} as selected
        inner join {{ ref('ratehouse', 'triangles') }} as triangles on selected.triangle = triangles.triangle
        where triangles.coverage is not null
    )
{%- endmacro %}
