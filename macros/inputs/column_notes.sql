{# The notes that need no row: what the command line read, and what the inputs' columns say. #}
{% macro notes_on_columns() %}
    {% set notes = [] %}
    {% for kind, name, text in var('build_facts', []) if kind in ('reading', 'left_out') %}
        {% do notes.append(fixed_note('reading' if kind == 'reading' else 'part_left_out', note=text, part=name)) %}
    {% endfor %}

    {% set given = columns_of(input_query('policies')) %}
    {% set coverages = coverages_in(given) %}
    {% if coverages %}
        {% set totals = coverage_totals() | select('in', given) | join(', ') %}
        {% set unused = tojson({'code': 'unused_totals', 'columns': totals}) if totals else none %}
        {% do notes.append(fixed_note('coverage_columns', coverages=coverages | join(', '), totals=unused)) %}
    {% elif not is_demo() %}
        {% set names = given.values() | map(attribute='name') | reject('in', ['claim_count']) | list %}
        {% set unread = coverage_columns(names, tariff_factors(), none) | join(', ') %}
        {% set has_claims = true if var('claims', none) else false %}
        {% do notes.extend(
            [fixed_note('unread_coverage_columns', coverages=unread, has_claims=has_claims)] if unread else []
        ) %}
    {% endif %}

    {% for name in var('ratehouse_schema').inputs %}
        {% set columns = instant_columns({'name': name, 'columns': columns_of(input_query(name))}) | join(', ') %}
        {% set zone = setting('time_zone') or 'UTC' %}
        {% do notes.extend([fixed_note('time_zone', input=name, columns=columns, zone=zone)] if columns else []) %}
    {% endfor %}
    {% do return(notes) %}
{% endmacro %}
