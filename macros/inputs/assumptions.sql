{#
    An assumption as a typed subquery. It reads the seed of that name, which a project that installs
    Ratehouse replaces with its own. Only the demo falls back on the demo's figures, where the seed is empty.
#}
{% macro assumption(name) %}
    {% set seed = ref(name) %}
    {% set query = typed_assumption(name, seed) %}
    {% if name in demo_assumptions() %}
        {% set query = query ~ ' union all ' ~ typed_assumption(name, ref('demo_' ~ name))
            ~ ' where not exists (select 1 from ' ~ seed ~ ')' %}
    {% endif %}
    {% do return('(' ~ query ~ ')') %}
{% endmacro %}

{% macro demo_assumptions() %}
    {% do return(['inflation_indices', 'large_loss_thresholds', 'vehicle_types', 'exclusions', 'loadings'] if is_demo() else []) %}
{% endmacro %}

{% macro typed_assumption(name, relation) %}
    {% set specs = var('ratehouse_schema').assumptions[name].columns %}
    {% set absent = absent_columns(relation, specs) %}
    {% set selected = [] %}
    {% for column, spec in specs.items() %}
        {% set text = 'cast(null as string)' if column in absent else as_text({'sql': 'seed.' ~ column, 'type': 'any'}) %}
        {% do selected.append(parse_text('trim(' ~ text ~ ')', spec.type) ~ ' as ' ~ column) %}
    {% endfor %}
    {% do return('select ' ~ selected | join(', ') ~ ' from ' ~ relation ~ ' as seed') %}
{% endmacro %}

{# The optional columns that a seed leaves out. #}
{% macro absent_columns(relation, specs) %}
    {% set optional = [] %}
    {% for column, spec in specs.items() if spec.get('optional') %}{% do optional.append(column) %}{% endfor %}
    {% if not (optional and is_loaded(relation)) %}{% do return([]) %}{% endif %}
    {% do return(optional | reject('in', columns_of('select * from ' ~ relation)) | list) %}
{% endmacro %}

{# False while dbt parses, in a unit test, and when it compiles before the first run. #}
{% macro is_loaded(relation) %}
    {% do return(execute and relation is not string and relation.schema and load_relation(relation) is not none) %}
{% endmacro %}

{# The rows of an assumption that shapes SQL, such as the columns to exclude on. Values are text. #}
{% macro assumption_rows(name) %}
    {% set query = assumption(name) %}
    {% set rows = [] %}
    {% if is_loaded(ref(name)) %}
        {# As JSON, since dbt would read the text 007 as a number. #}
        {% set fields = {} %}
        {% for column in var('ratehouse_schema').assumptions[name].columns %}
            {% do fields.update({column: 'cast(' ~ column ~ ' as string)'}) %}
        {% endfor %}
        {% for row in run_query('select ' ~ json_text(named_fields(fields)) ~ ' as fields from ' ~ query ~ ' as given order by fields').rows %}
            {% set values = fromjson(row[0]) %}
            {% if none not in values.values() %}{% do rows.append(values) %}{% endif %}
        {% endfor %}
    {% endif %}
    {% do return(rows) %}
{% endmacro %}

{# A query of what is wrong with one assumption's values and keys. #}
{% macro assumption_problems(name) %}
    {%- set spec = var('ratehouse_schema').assumptions[name] %}
    {%- set key = [] %}
    {%- for column in spec.key %}{% do key.append('cast(' ~ column ~ ' as string)') %}{% endfor %}
    {%- set absent = absent_columns(ref(name), spec.columns) %}
    select '{{ name }}, row "' || concat_ws(', ', {{ key | join(', ') }}) || '", ' || case
        {% for column, rules in spec.columns.items() if column not in absent -%}
        {% set text = 'trim(' ~ as_text({'sql': 'seed.' ~ column, 'type': 'any'}) ~ ')' -%}
        {% set value = parse_text(text, rules.type) -%}
        when {{ value }} is null{% if rules.get('optional') %} and {{ text }} is not null{% endif %} then '{{ column }}: is not {{ type_in_words(rules.type) }}'
        {% for rule, fails, words in [('above', '<=', 'above'), ('min', '<', 'at least'), ('max', '>', 'at most')] if rule in rules -%}
        when {{ value }} {{ fails }} {{ rules[rule] }} then '{{ column }}: must be {{ words }} {{ rules[rule] }}'
        {% endfor -%}
        {% if 'choices' in rules -%}
        when {{ value }} not in ('{{ rules.choices | join("', '") }}') then '{{ column }}: must be {{ rules.choices | join(' or ') }}'
        {% endif -%}
        {% endfor -%}
        when count(*) over (partition by {% for column in spec.key %}{{ parse_text('trim(' ~ key[loop.index0] ~ ')', spec.columns[column].type) }}{{ ', ' if not loop.last }}{% endfor %}) > 1
            then 'is given twice'
    end as problem
    from (select {% for column in absent %}cast(null as string) as {{ column }}, {% endfor %}* from {{ ref(name) }}) as seed
{% endmacro %}
