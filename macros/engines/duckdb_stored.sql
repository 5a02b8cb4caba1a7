{#
    Table macros kept in the warehouse. DuckDB looks for a macro's tables in the caller's database, not in the macro's
    own. On an attached warehouse it would find none, or those of another tariff.
#}

{# A relation without its database, whose name changes with the file's. #}
{% macro stored(name) %}{% do return(ref('ratehouse', name).include(database=false)) %}{% endmacro %}

{# A CTE that holds the rows of a query as they stand now, a JSON list for each column, and so reads no table. #}
{% macro carried(name, query) -%}
    {% set columns = columns_of(query).values() | list -%}
    {% set lists = [] -%}
    {% for column in columns %}
        {% do lists.append('to_json(list(' ~ column.sql ~ ' order by carried_position))::text') %}
    {% endfor -%}
    {% set rows = '(select *, row_number() over () as carried_position from (select * from (' ~ query
        ~ ') order by all))' -%}
    {% set listing = 'select ' ~ lists | join(', ') ~ ' from ' ~ rows ~ ' as received' -%}
    {% set texts = run_query(listing).rows[0] if execute else [] -%}
    {{ name }} as materialized (
        select
            {% for column in columns %}
            unnest(from_json({{ identifier(column.name) }}, '["{{ column.type }}"]')) as {{ identifier(column.name) }},
            {% endfor %}
        from (
            select
                {% for column in columns %}
                {{ text_literal(texts[loop.index0] or '[]') }} as {{ identifier(column.name) }},
                {% endfor %}
        )
    )
{%- endmacro %}

{# There is a row of cuts for each contract, too many to carry. They are read beside the warehouse's own changes. #}
{% macro duckdb__store_impact_macro() %}
    {% set own = '(?i)^(.+\\.)??("?' ~ modules.re.escape(this.schema) ~ '"?\\.)?"?premium_changes"?$' %}
    {% set cuts = "(select * from query('from ' || regexp_extract(changes_table, " ~ text_literal(own) ~ ', 1) || '
        ~ text_literal(stored('contract_cuts') | string) ~ '))' %}
    create or replace macro {{ identifier(this.schema) }}.premium_impact(changes_table, renewal_cap) as table
    {{ impact('(select * from query_table(changes_table))', cuts, 'renewal_cap') }}
{% endmacro %}
