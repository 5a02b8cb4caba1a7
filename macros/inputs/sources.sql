{#
    Where an input comes from, as a query; none if it was not given. Its var holds a model's name,
    "{{ ref(...) }}", "{{ source(...) }}", schema.table, or the path of a clean CSV or Parquet file.
#}
{% macro input_query(name) %}
    {% set given = var(name, none) %}
    {% if is_demo() and name != 'triangles' %}
        {% do return(query_if_built(ref('ratehouse', 'demo_' ~ name))) %}
    {% elif not given %}
        {% do return(none) %}
    {% elif is_in_project(name) %}
        {% do return(query_if_built(ref('ratehouse', 'given_' ~ name))) %}
    {% elif given is mapping %}
        {% do return(
            'select * from ' ~ given.table
            if 'table' in given else file_query(given.path, given.get('is_numbered', false))
        ) %}
    {% endif %}
    {% do return(file_query(given)) %}
{% endmacro %}

{% macro is_staged(name) %}
    {% do return(var(name, none) is mapping and var(name).get('is_numbered', false)) %}
{% endmacro %}

{% macro is_in_project(name) %}
    {% set given = var(name, none) %}
    {% do return(given is string and given != '' and not modules.re.search('(?i)\\.(csv|csv\\.gz|parquet)$', given)) %}
{% endmacro %}

{# The body of a `given_*` view, through which an input is read: an ephemeral model has no columns to look up. #}
{% macro project_input(name) -%}
    {% set given = var(name, none) -%}
    {% if is_in_project(name) -%}
    select * from {{ given if '.' in given or given.startswith('__dbt__cte__') else ref(project_name, given) }}
    {%- endif %}
{%- endmacro %}

{# `dbt compile` may come before the first run. It then compiles an input without columns. #}
{% macro query_if_built(relation) %}
    {% set is_ahead = execute and flags.WHICH not in ('run', 'build', 'retry') and relation is not string
        and not is_loaded(relation) %}
    {% do return(none if is_ahead else 'select * from ' ~ relation) %}
{% endmacro %}

{% macro header_key(name) %}
    {% do return(modules.re.sub('[\\s_-]+', '_', name | trim | lower)) %}
{% endmacro %}

{# The columns of a query: {key: {name, sql, type}}. Empty while dbt only parses. #}
{% macro columns_of(query) %}
    {% set columns = {} %}
    {% if execute and query %}
        {% for row in run_query('describe ' ~ query).rows %}
            {% set name = row[0] | string %}
            {% do columns.update(
                {header_key(name): {'name': name, 'sql': 'received.' ~ identifier(name), 'type': row[1] | lower}}
            ) %}
        {% endfor %}
    {% endif %}
    {% do return(columns) %}
{% endmacro %}

{# Opens an input: its query, its columns and the code mappings that apply to them. #}
{% macro open_input(name) %}
    {% set query = input_query(name) %}
    {% set source = {
        'name': name, 'query': query, 'columns': columns_of(query), 'codes': assumption_rows('code_mappings')
    } %}
    {% do source.update({'is_numbered': is_numbered(source)}) %}
    {#- The command line has trimmed its text already. #}
    {% for column in source.columns.values() if column.type in ('varchar', 'string') and is_staged(name) %}
        {% do column.update({'is_clean': true}) %}
    {% endfor %}
    {% if name == 'policies' %}{% do source.update(by_coverage(source)) %}{% endif %}
    {% for column, spec in var('ratehouse_schema').inputs[name].items() if spec.get('required') %}
        {% do require_column(source, [column]) %}
    {% endfor %}
    {% for choices in var('ratehouse_schema').alternatives.get(name, []) %}
        {% do require_column(source, choices) %}
    {% endfor %}
    {% do return(source) %}
{% endmacro %}

{# Rows are joined on their numbers, so a `row_number` of the user's serves only if it tells every row apart. #}
{% macro is_numbered(source) %}
    {% if 'row_number' not in source.columns %}{% do return(false) %}{% endif %}
    {% if is_staged(source.name) %}{% do return(true) %}{% endif %}
    {% set test = 'count(*) = count(distinct try_cast(' ~ source.columns.row_number.sql ~ ' as bigint))' %}
    {% do return(run_query('select ' ~ test ~ ' as is_unique from (' ~ source.query ~ ') as received').rows[0][0]) %}
{% endmacro %}

{% macro require_column(source, choices, wanted_as='') %}
    {% if source.columns and not choices | select('in', source.columns) | list %}
        {% do refuse(
            source.name ~ ': no column ' ~ choices | join(' or ') ~ wanted_as ~ '. Its columns are '
            ~ source.columns | reject('in', ['row_number', 'intake_error', 'source_row']) | join(', ') ~ '.'
        ) %}
    {% endif %}
{% endmacro %}

{# The money on a row of an input, which `reconciliation` follows. #}
{% macro received_amount(input) %}
    {% set conventions = ref('ratehouse', 'policy_conventions') %}
    {% set is_written = '(select conventions.has_written_premium from ' ~ conventions ~ ' as conventions)' %}
    {% do return({
        'policies': 'case when ' ~ is_written ~ ' then written_premium else premium end',
        'claims': 'amount',
        'movements': 'paid',
        'triangles': 'coalesce(cumulative, incremental, ' ~ triangle_measures() | join(', ') ~ ')',
    }[input]) %}
{% endmacro %}
