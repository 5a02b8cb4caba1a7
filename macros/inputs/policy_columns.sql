{# What the columns of the policies say about the book, before any row is read. #}

{% macro policy_columns() %}
    {% set query = input_query('policies') %}
    {% set source = {'query': query, 'columns': columns_of(query), 'is_numbered': false} %}
    {% do return(by_coverage(source).get('columns', source.columns)) %}
{% endmacro %}

{% macro has_dated_row_claims() %}
    {% set columns = policy_columns() %}
    {% do return(not var('claims', none) and 'claim_count' in columns and 'start_date' in columns) %}
{% endmacro %}

{# The first forty that could be factors and are not. They travel as unrated_1, unrated_2, ... #}
{% macro unrated_columns(columns) %}
    {% set taken = var('ratehouse_schema').inputs.policies | reject('in', ['segment', 'vehicle_type']) | list %}
    {% do taken.extend(['row_number', 'intake_error', 'source_row']) %}
    {% for factor in tariff_factors() %}{% do taken.append(header_key(factor)) %}{% endfor %}
    {% set names = [] %}
    {% set nested = '\\[|^(struct|map|array|union|blob|binary|variant|void)' %}
    {% for key, column in columns.items() if key not in taken and not modules.re.search(nested, column.type) %}
        {% do names.append(column.name) %}
    {% endfor %}
    {% do return(names[:40]) %}
{% endmacro %}
