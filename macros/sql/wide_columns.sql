{# The latest 300 pairs of coverage and year, each with a plain and unique name for its columns. #}
{% macro coverage_year_columns(relation) %}
    {% set periods, names = [], {} %}
    {% if is_loaded(relation) %}
        {% set period = json_text(named_fields({'coverage': 'coverage', 'year': 'year'})) %}
        {% set query = 'select ' ~ period ~ ' from ' ~ relation ~ ' order by year desc, coverage limit 300' %}
        {% for row in run_query(query).rows %}{% do periods.append(fromjson(row[0])) %}{% endfor %}
    {% endif %}
    {% for period in periods if period.coverage not in names %}
        {% set name = modules.re.sub('\\W+', '_', period.coverage | lower) %}
        {% do names.update({period.coverage: name ~ '_' ~ loop.index if name in names.values() else name}) %}
    {% endfor %}
    {% for period in periods %}{% do period.update({'name': names[period.coverage] ~ '_' ~ period.year}) %}{% endfor %}
    {% do return(periods | sort(attribute='name')) %}
{% endmacro %}
