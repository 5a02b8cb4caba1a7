{# Table macros kept in the warehouse. They name tables without their database, so that the file can be renamed. #}

{% macro stored(name) %}{% do return(ref('ratehouse', name).include(database=false)) %}{% endmacro %}

{% macro duckdb__store_impact_macro() %}
    create or replace macro {{ identifier(this.schema) }}.premium_impact(changes_table, renewal_cap) as table
    {{ impact('(select * from query_table(changes_table))', stored('contract_cuts'), 'renewal_cap') }}
{% endmacro %}
