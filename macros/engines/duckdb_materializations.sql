{#
    DuckDB replaces a table atomically, so dbt's own create, rename and drop only cost time: a quarter of a
    small build. A project that installs Ratehouse as a package keeps dbt's materializations.
#}
{% materialization table, adapter='duckdb' %}
    {% do return(replace_relation(this.incorporate(type='table'), pre_hooks, post_hooks)) %}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% do return(replace_relation(this.incorporate(type='view'), pre_hooks, post_hooks)) %}
{% endmaterialization %}

{% macro replace_relation(relation, pre_hooks, post_hooks) %}
    {% set existing = load_cached_relation(relation) %}
    {% set was_kept = is_kept(relation, existing) %}
    {% if was_kept %}
        {% do store_raw_result('main', message='KEPT', code='KEPT', rows_affected=0) %}
    {% else %}
        {% if existing and existing.type != relation.type %}{% do adapter.drop_relation(existing) %}{% endif %}
        {% if pre_hooks %}{% do run_hooks(pre_hooks) %}{% endif %}
        {% do write_relation(relation) %}
    {% endif %}

    {# A hook may read what its model does not, so it runs for a kept table too. #}
    {% for hook in post_hooks %}
        {% set hook_sql = render(hook.sql) | trim %}
        {% if hook_sql %}{% call statement() %}{{ hook_sql }}{% endcall %}{% endif %}
    {% endfor %}
    {% if records_steps() %}{% call statement() %}{{ step_record(relation, was_kept) }}{% endcall %}{% endif %}
    {% do adapter.commit() %}
    {% do return({'relations': [relation]}) %}
{% endmacro %}

{% macro write_relation(relation) %}
    {% set name = relation | string %}
    {% call statement('main') -%}
        create or replace {{ relation.type }} {{ name }} as (
            {{ compiled_code }}
        );
        comment on {{ relation.type }} {{ name }} is {{ duckdb__text_literal(model.description) }};
        {% for column in model.columns.values() -%}
        comment on column {{ name }}."{{ column.name }}" is {{ duckdb__text_literal(column.description) }};
        {% endfor -%}
        {% if model.contract.enforced %}{{ enforce_contract(name) }}{% endif %}
    {%- endcall %}
    {% if 'other_columns' in model.config.meta %}
        {% set others = columns_of(name).values() | map(attribute='name') | reject('in', model.columns) | list %}
        {% call statement() -%}
            {% for column in others %}
            comment on column {{ name }}.{{ identifier(column) }} is {{ text_literal(column_description(column)) }};
            {% endfor %}
            select 1
        {%- endcall %}
    {% endif %}
{% endmacro %}

{% macro enforce_contract(name) -%}
    select error('{{ model.name }} breaks its contract. It has: ' || columns)
    from (
        select string_agg(name || ' ' || lower(type), ', ' order by cid) as columns
        from pragma_table_info({{ duckdb__text_literal(name) }})
    )
    where columns <> '
        {%- for column in model.columns.values() -%}
        {{ column.name }} {{ column.data_type | lower | replace('text', 'varchar') }}{{ ', ' if not loop.last }}
        {%- endfor %}'
{%- endmacro %}
