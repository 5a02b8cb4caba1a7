{% materialization table, adapter='spark' %}
    {% do return(write_spark_table(post_hooks)) %}
{% endmaterialization %}

{# Hive's embedded metastore keeps 32,700 characters of a view, and many derived factors can need more. #}
{% materialization view, adapter='spark' %}
    {% do return(write_spark_table(post_hooks) if compiled_code | length > 32000 else create_or_replace_view()) %}
{% endmaterialization %}

{# Declares the columns with their comments, where dbt-spark would run an `alter table` for each. #}
{% macro write_spark_table(post_hooks) %}
    {% set relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(relation) %}
    {% set columns = columns_of('query ' ~ compiled_code ~ '\n').values() | list %}
    {% if model.contract.enforced %}
        {% set types = model.columns.values() | map(attribute='data_type') | map('lower') %}
        {% set promised = types | map('replace', 'text', 'string') | list %}
        {% set has_names = columns | map(attribute='name') | list == model.columns | list %}
        {% if not has_names or columns | map(attribute='type') | list != promised %}
            {% do exceptions.raise_compiler_error(
                model.name ~ ' breaks its contract. It has: ' ~ columns | map(attribute='type') | join(', ')
            ) %}
        {% endif %}
    {% endif %}

    {% if existing %}{% do adapter.drop_relation(existing) %}{% endif %}
    {% call statement() -%}
        create table {{ relation }} (
            {% for column in columns -%}
            {{ identifier(column.name) }} {{ column.type }}
            comment {{ text_literal(column_description(column.name)) }}{{ ',' if not loop.last }}
            {% endfor %}
        ) using parquet comment {{ text_literal(model.description) }}
    {%- endcall %}
    {% call statement('main') -%}
        insert into {{ relation }} {{ compiled_code }}
    {%- endcall %}
    {% do run_hooks(post_hooks) %}
    {% do return({'relations': [relation]}) %}
{% endmacro %}
