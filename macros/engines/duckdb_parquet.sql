{# What DuckDB's reader does not know of the Parquet files that other engines write. #}

{# The clause that reads Spark's INT96 columns as the instants that they are. #}
{% macro parquet_instants(path) %}
    {% set query = 'select distinct name from parquet_schema(' ~ text_literal(path)
        ~ ") where type = 'INT96' order by all" %}
    {% set names = run_query(query).rows | map('first') | list if execute else [] %}
    {% set replaced = [] %}
    {% set columns = columns_of(names and 'from read_parquet(' ~ text_literal(path) ~ ')') %}
    {% for column in columns.values() if column.name in names %}
        {% do replaced.append("timezone('UTC', " ~ identifier(column.name) ~ ') as ' ~ identifier(column.name)) %}
    {% endfor %}
    {% do return(' replace (' ~ replaced | join(', ') ~ ')' if replaced else '') %}
{% endmacro %}

{% macro require_unversioned(pattern) %}
    {% set query = "select distinct replace(parse_dirpath(file), '\\', '/') from glob(" ~ text_literal(pattern)
        ~ ') order by all limit 20' %}
    {% set folders = ['.'] * (not pattern.startswith('/') and '://' not in pattern) %}
    {% for row in (run_query(query).rows if execute else []) %}
        {% set ends = modules.re.finditer('(?<=[^/:])(/|$)', row[0]) %}
        {% for end in ends if not modules.re.fullmatch('\\w+:', row[0][:end.start()]) %}
            {% do folders.append(row[0][:end.start()]) %}
        {% endfor %}
    {% endfor %}
    {% for kind, mark in var('ratehouse_schema').versioned_tables.items() if execute and folders %}
        {% set patterns = [] %}
        {% for folder in folders | unique(case_sensitive=true) %}
            {% do patterns.append(text_literal(folder ~ '/' ~ mark)) %}
        {% endfor %}
        {% if returns_rows('glob([' ~ patterns | join(', ') ~ '])') %}
            {% do refuse(
                pattern ~ ': lies in a table of ' ~ kind
                ~ ', whose files also hold deleted and replaced rows. Read it through a model of yours.'
            ) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
