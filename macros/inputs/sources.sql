{#
    Where an input comes from, as a query; none if it was not given. Its var holds a model's name,
    "{{ ref(...) }}", "{{ source(...) }}", schema.table, or the path of a clean CSV or Parquet file.
#}
{% macro input_query(name) %}
    {% if is_demo() %}
        {% do return(none if name == 'triangles' else 'select * from ' ~ ref('demo_' ~ name)) %}
    {% endif %}
    {% set given = var(name, none) %}
    {% if not given %}
        {% do return(none) %}
    {% elif given is mapping %}
        {% do return(file_query(given.path)) %}
    {% elif modules.re.search('(?i)\\.(csv|csv\\.gz|parquet)$', given) %}
        {% do return(file_query(given)) %}
    {% endif %}
    {% do return('select * from ' ~ (given if '.' in given else ref(given))) %}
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
            {% do columns.update({header_key(name): {'name': name, 'sql': 'received.' ~ identifier(name), 'type': row[1] | lower}}) %}
        {% endfor %}
    {% endif %}
    {% do return(columns) %}
{% endmacro %}

{# Opens an input: its query, its columns and the code mappings that apply to them. #}
{% macro open_input(name) %}
    {% set query = input_query(name) %}
    {% set source = {'name': name, 'query': query, 'columns': columns_of(query), 'codes': assumption_rows('code_mappings')} %}
    {% for column, spec in var('ratehouse_schema').inputs[name].items() if spec.get('required') %}
        {% do require_column(source, [column]) %}
    {% endfor %}
    {% for choices in var('ratehouse_schema').alternatives.get(name, []) %}
        {% do require_column(source, choices) %}
    {% endfor %}
    {% do return(source) %}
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
    {% set is_written = '(select conventions.has_written_premium from ' ~ ref('policy_conventions') ~ ' as conventions)' %}
    {% do return({
        'policies': 'case when ' ~ is_written ~ ' then written_premium else premium end',
        'claims': 'amount',
        'movements': 'paid',
        'triangles': 'coalesce(cumulative, incremental, ' ~ triangle_measures() | join(', ') ~ ')',
    }[input]) %}
{% endmacro %}
