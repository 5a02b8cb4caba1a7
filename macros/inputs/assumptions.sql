{#
    An assumption as a typed subquery. Only the demo falls back on the demo's figures, where the seed is empty.
#}
{% macro assumption(name) %}
    {% set seed = assumption_seed(name) %}
    {% set query = typed_assumption(name, seed) %}
    {% if name in demo_assumptions() %}
        {% set query = query ~ ' union all ' ~ typed_assumption(name, ref('ratehouse', 'demo_' ~ name))
            ~ ' where not exists (select 1 from ' ~ seed ~ ')' %}
    {% endif %}
    {% do return('(' ~ query ~ ')') %}
{% endmacro %}

{#
    The relation that holds an assumption. A project that installs Ratehouse lists its own in the var `assumptions`.
    Without that var, its seed or model of the same name is taken, if it has the right columns or ours is turned off.
#}
{% macro assumption_seed(name) %}
    {% set named = var('assumptions', none) %}
    {% if named is not none %}
        {% for key in named if key not in var('ratehouse_schema').assumptions %}
            {% do refuse('var assumptions: "' ~ key ~ '" is not an assumption') %}
        {% endfor %}
        {% do return(
            ref(project_name, named[name] if named is mapping else name) if name in named else ref('ratehouse', name)
        ) %}
    {% endif %}
    {% set found = ref(name) %}
    {% if execute and is_namesake(name, found) %}{% do return(no_rows_of(name)) %}{% endif %}
    {% do return(found) %}
{% endmacro %}

{% macro is_namesake(name, found) %}
    {% set own = graph.nodes.get('seed.ratehouse.' ~ name)
        if project_name != 'ratehouse' and found is not string else none %}
    {% if not own or (own.schema == found.schema and own.alias == found.identifier) %}{% do return(false) %}{% endif %}
    {% set present = columns_of('select * from ' ~ found) if is_loaded(found) else {} %}
    {% set wanted = var('ratehouse_schema').assumptions[name].columns %}
    {% for column, spec in wanted.items() if not spec.get('optional') and column not in present %}
        {% do return(true) %}
    {% endfor %}
    {% do return(not wanted | reject('equalto', 'coverage') | select('in', present) | list) %}
{% endmacro %}

{% macro no_rows_of(name) %}
    {% set columns = var('ratehouse_schema').assumptions[name].columns | list %}
    {% do return('(select cast(null as string) as ' ~ columns | join(', cast(null as string) as ') ~ ' where false)') %}
{% endmacro %}

{% macro demo_assumptions() %}
    {% do return(
        ['inflation_indices', 'large_loss_thresholds', 'vehicle_types', 'exclusions', 'loadings', 'rate_changes']
        if is_demo() else []
    ) %}
{% endmacro %}

{% macro typed_assumption(name, relation) %}
    {% set specs = var('ratehouse_schema').assumptions[name].columns %}
    {% set absent = absent_columns(relation, specs) %}
    {% set selected = [] %}
    {% for column, spec in specs.items() %}
        {% set cell = {'sql': 'seed.' ~ column, 'type': 'any'} %}
        {% set text = 'cast(null as string)' if column in absent else as_text(cell) %}
        {% do selected.append(parse_text('trim(' ~ text ~ ')', spec.type) ~ ' as ' ~ column) %}
    {% endfor %}
    {% if not var('ratehouse_schema').assumptions[name].key %}
        {% do selected.append('cast(seed.row_number as bigint) as row_number') %}
    {% endif %}
    {% do return('select ' ~ selected | join(', ') ~ ' from ' ~ numbered(name, relation) ~ ' as seed') %}
{% endmacro %}

{# An assumption whose rows apply in order always has their numbers. #}
{% macro numbered(name, relation) %}
    {% set is_ordered = not var('ratehouse_schema').assumptions[name].key %}
    {% set lacks = is_ordered and absent_columns(relation, {'row_number': {'optional': true}}) %}
    {% do return(in_given_order(relation) if lacks else relation) %}
{% endmacro %}

{# The optional columns that a seed leaves out. #}
{% macro absent_columns(relation, specs) %}
    {% set optional = [] %}
    {% for column, spec in specs.items() if spec.get('optional') %}{% do optional.append(column) %}{% endfor %}
    {% if not (optional and is_loaded(relation)) %}
        {% do return(optional | select('in', ['row_number', 'intake_error']) | list) %}
    {% endif %}
    {% do return(optional | reject('in', columns_of('select * from ' ~ relation)) | list) %}
{% endmacro %}

{# False while dbt parses, in a unit test, and when it compiles before the first run. #}
{% macro is_loaded(relation) %}
    {% do return(execute and relation is not string and relation.schema and load_relation(relation) is not none) %}
{% endmacro %}

{# Lets a model skip work that an empty assumption makes needless. #}
{% macro has_rows(name) %}
    {% set query = assumption(name) %}
    {% if name not in var('given_assumptions', [name]) + demo_assumptions() %}{% do return(false) %}{% endif %}
    {% do return(not is_loaded(assumption_seed(name)) or returns_rows(query ~ ' as given')) %}
{% endmacro %}

{# The same for a model. Before the model is built, it is taken to have such a row. #}
{% macro any_row(relation, condition) %}
    {% do return(not is_loaded(relation) or returns_rows(relation ~ ' where ' ~ condition)) %}
{% endmacro %}

{% macro returns_rows(source) %}
    {% do return(run_query('select 1 as one from ' ~ source ~ ' limit 1').rows | length > 0) %}
{% endmacro %}

{# The rows of an assumption that shapes SQL, such as the columns to exclude on. Values are text. #}
{% macro assumption_rows(name) %}
    {% set query = assumption(name) %}
    {% set rows, specs = [], var('ratehouse_schema').assumptions[name].columns %}
    {% if name in var('given_assumptions', [name]) + demo_assumptions() and is_loaded(assumption_seed(name)) %}
        {# As JSON, since dbt would read the text 007 as a number. #}
        {% set fields, required = {}, [] %}
        {% for column, spec in specs.items() %}
            {% do fields.update({column: 'cast(' ~ column ~ ' as string)'}) %}
            {% do required.extend([] if spec.get('optional') else [column]) %}
        {% endfor %}
        {% set fields_as_json = json_text(named_fields(fields)) %}
        {% set listing = 'select ' ~ fields_as_json ~ ' as fields from ' ~ query ~ ' as given order by fields' %}
        {% for row in run_query(listing).rows %}
            {% set values = dict({}.fromkeys(specs), **fromjson(row[0])) %}
            {% for column in required if values[column] is none %}{% else %}{% do rows.append(values) %}{% endfor %}
        {% endfor %}
    {% endif %}
    {% do return(rows) %}
{% endmacro %}

{#
    A query of what is wrong with one assumption's values and keys. The command line adds each row's number, and what
    it could not read. A seed has neither, so there a row is named by its key.
#}
{% macro assumption_problems(name) %}
    {%- set spec = var('ratehouse_schema').assumptions[name] %}
    {%- set absent = absent_columns(
        assumption_seed(name), dict(spec.columns, row_number={'optional': true}, intake_error={'optional': true})
    ) %}
    {%- set absent = absent | reject('eq', '' if spec.key else 'row_number') | list %}
    {%- set key, values = [], [] %}
    {%- for column in spec.key %}
        {%- do key.append('cast(' ~ column ~ ' as string)') %}
        {%- do values.append(parse_text("nullif(trim(" ~ key[-1] ~ "), '')", spec.columns[column].type)) %}
    {%- endfor %}
    {%- set twins = 'over (partition by ' ~ (values or ['row_number']) | join(', ') ~ ')' %}
    {%- set first_twin = 'min(cast(row_number as bigint)) ' ~ twins %}
    select {{ note('faulty_row', input=text_literal(name), row='row_name', reason='fault') }} as problem
    from (
        select
            coalesce(
                cast(row_number as string), '"' || concat_ws(', ', {{ key | join(', ') or "''" }}) || '"'
            ) as row_name,
            case
                when intake_error is not null then {{ note('unread_cell', value='intake_error') }}
                {% for column, rules in spec.columns.items() if column not in absent -%}
                {{ when_cell_is_faulty(column, rules) }}
                {% endfor -%}
                when cast(row_number as bigint) > {{ first_twin }}
                    then {{ fault('repeated_key', spec.key | join(', '), first_twin) }}
                when row_number is null and count(*) {{ twins }} > 1 then {{ note('given_twice') }}
            end as fault
        from (
            select {% for column in absent %}cast(null as string) as {{ column }}, {% endfor %}*
            from {{ numbered(name, assumption_seed(name)) }} as given
        ) as seed
    ) as faults
    where fault is not null
{% endmacro %}

{% macro when_cell_is_faulty(column, rules) -%}
    {% set text = "nullif(trim(cast(seed." ~ column ~ " as string)), '')" -%}
    {% set value = parse_text(text, rules.type) -%}
    {% if not rules.get('optional') %}when {{ text }} is null then {{ fault('empty_cell', column) }}{% endif %}
    when {{ value }} is null and {{ text }} is not null then {{ fault('wrong_type', column, text, type=rules.type) }}
    {% for rule, fails in {'above': '<=', 'min': '<', 'max': '>'}.items() if rule in rules -%}
    when {{ value }} {{ fails }} {{ rules[rule] }}
        then {{ fault('breaks_' ~ rule, column, replace_all(text, '\\.0$', ''), bound=rules[rule] | string) }}
    {% endfor -%}
    {% if 'choices' in rules -%}
    when {{ value }} not in ('{{ rules.choices | join("', '") }}')
        then {{ fault('not_a_choice', column, text, choices=rules.choices | join(' or ')) }}
    {% endif -%}
{% endmacro %}
