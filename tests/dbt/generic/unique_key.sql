{% test unique_key(model, columns) %}
{#- dbt would aim a package's test at a model of the same name in the project that installs it. #}
{{ config(enabled=project_name == 'ratehouse') }}

select {{ columns | join(', ') }}
from {{ model }}
group by {{ columns | join(', ') }}
having count(*) > 1
{% endtest %}
