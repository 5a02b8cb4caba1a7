{# YAML cannot list the columns whose names come from the book. They share the model's `meta.other_columns`. #}
{% macro column_description(name) %}
    {% do return(
        model.columns[name].description if name in model.columns else model.config.meta.get('other_columns', '')
    ) %}
{% endmacro %}
