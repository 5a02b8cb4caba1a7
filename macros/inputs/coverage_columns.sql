{#
    Policies that have columns for each coverage, such as claim_count_theft or theft_premium, in place of a row for
    each.
#}

{#
    By coverage, the column that stands for each measure. `claim_names` are the columns of the claims, or none without
    that input. The command line calls this too. A book that has a price without this layout is left as it is.
#}
{% macro coverage_columns(names, factors, claim_names) %}
    {% set keys, rated, found, spellings = [], [], {}, {} %}
    {% for name in names %}{% do keys.append(header_key(name)) %}{% endfor %}
    {% for name in factors %}{% do rated.append(header_key(name)) %}{% endfor %}
    {% set known = rated + var('ratehouse_schema').inputs.policies | list %}
    {% for name in names if header_key(name) not in known %}
        {% set column = coverage_column(name) %}
        {% if column %}
            {% set coverage = spellings.setdefault(header_key(column.coverage), column.coverage) %}
            {% do found.setdefault(coverage, {}).setdefault(column.measure, name) %}
        {% endif %}
    {% endfor %}

    {% set has_row_claims = claim_names is none and found.values() | selectattr('claim_count', 'defined') | list %}
    {% set telling = ['claim_count', 'claim_amount'] if has_row_claims
        else ['premium', 'written_premium', 'exposure'] %}
    {% set coverages = {} %}
    {% for coverage, columns in found.items() if columns | select('in', telling) | list %}
        {% do coverages.update({coverage: columns}) %}
    {% endfor %}

    {% set names_its_coverages = claim_names is none or 'coverage' in claim_names | map('lower') | map('trim') | list %}
    {% set is_priced = 'coverage' in keys or not names_its_coverages
        or (claim_names is none and 'claim_count' in keys) %}
    {% set is_chance = coverages | length == 1 and (coverages.values() | first | length) == 1
        and (claim_names is none or 'premium' in keys) %}
    {% do return({} if is_priced or is_chance else coverages) %}
{% endmacro %}

{# The measure and the coverage that a header names, if it names both. #}
{% macro coverage_column(name) %}
    {% set measure = '(?P<measure>(?i:claim[ _.-]?count|claim[ _.-]?amount|written[ _.-]?premium|premium|exposure))' %}
    {% set gap = '(?:[ _.-]+|(?<=[a-z])(?=[A-Z]))' %}
    {% set found = modules.re.fullmatch(measure ~ gap ~ '(?P<coverage>.+)', name)
        or modules.re.fullmatch('(?P<coverage>.+?)' ~ gap ~ measure, name) %}
    {#- These say which figure it is, and not of what. #}
    {% set qualifier = '(?i)(.*[ _.-])?(total|tot|sum|all|net|gross|earned|annual|written|base|pure|technical'
        ~ '|commercial|tax|previous|prior|last|history|[0-9]+|days|months|years)([ _.-].*)?' %}
    {% if not found or modules.re.fullmatch(qualifier, found.group('coverage')) %}{% do return(none) %}{% endif %}
    {% set letters = modules.re.sub('[^a-z]', '', found.group('measure') | lower) %}
    {% do return(
        {'measure': modules.re.sub('^(claim|written)', '\\1_', letters), 'coverage': found.group('coverage')}
    ) %}
{% endmacro %}

{% macro coverages_in(columns) %}
    {% set claims = none if is_demo() else input_query('claims') %}
    {% set names = columns.values() | map(attribute='name') | list %}
    {#- Most books have no such column, and are spared a look at their claims. #}
    {% set telling = '(?i)claim|premium.|.premium|exposure.|.exposure' %}
    {% if 'coverage' in columns or not modules.re.search(telling, names | join('\n')) %}
        {% do return({}) %}
    {% endif %}
    {% do return(coverage_columns(names, tariff_factors(), columns_of(claims) | list if claims else none)) %}
{% endmacro %}

{% macro coverage_totals() -%}
    {% do return(['premium', 'written_premium', 'claim_count', 'claim_amount']) %}
{%- endmacro %}

{# The query and the columns of such policies, with a row for each coverage. Empty for any other policies. #}
{% macro by_coverage(source) %}
    {% set coverages = coverages_in(source.columns) %}
    {% if not coverages %}{% do return({}) %}{% endif %}

    {% set cells, taken = {}, ['row_number'] %}
    {% for coverage, columns in coverages.items() %}
        {% if 'claim_amount' in columns and 'claim_count' not in columns and not var('claims', none) %}
            {% do refuse(
                'policies: no column claim_count_' ~ coverage ~ ' (to go with ' ~ columns.claim_amount ~ ').'
            ) %}
        {% endif %}
        {% set position = loop.index %}
        {% for measure, name in columns.items() %}
            {% do cells.setdefault(measure, {}).update({position: source.columns[header_key(name)]}) %}
            {% do taken.append(header_key(name)) %}
        {% endfor %}
    {% endfor %}
    {#- A total would count once for each coverage. #}
    {% do taken.extend(coverage_totals() + cells | list) %}

    {% set number = '(received.row_number_ - 1) * ' ~ coverages | length ~ ' + coverages.position' %}
    {% set order = source.columns.values() | map(attribute='sql') | join(' nulls first, ') %}
    {% set query %}
        select
            {{ number }} as row_number,
            {% if 'contract_id' not in source.columns %}cast(received.row_number_ as string) as contract_id,{% endif %}
            {% for key, column in source.columns.items() if key not in taken %}{{ column.sql }}, {% endfor %}
            {% for measure, columns in cells.items() %}
            {{ own_cell(measure, columns, source) }} as {{ measure }},
            {% endfor %}
            coverages.coverage
        from (
            select
                *,
                {% if source.is_numbered -%}
                cast({{ source.columns.row_number.sql }} as bigint) as row_number_
                {%- else -%}
                row_number() over (order by {{ order }} nulls first) as row_number_
                {%- endif %}
            from ({{ source.query }}) as received
        ) as received
        cross join (
            values
            {% for coverage in coverages %}
            ({{ loop.index }}, {{ text_literal(coverage) }}){{ ',' if not loop.last }}
            {% endfor %}
        ) as coverages (position, coverage)
        where {{ is_held(coverages, source) }}
    {% endset %}
    {% do return({'query': query, 'columns': columns_of(query), 'is_numbered': true}) %}
{% endmacro %}

{# A coverage without an exposure of its own takes the row's. #}
{% macro own_cell(measure, columns, source) -%}
    {% set shared = [source.columns.exposure] if measure == 'exposure' and 'exposure' in source.columns else [] -%}
    {% set is_text = (columns.values() | list + shared) | selectattr('type', 'in', ['varchar', 'string']) | list -%}
    {% set type = 'string' if is_text else 'double' -%}
    case coverages.position
        {% for position, column in columns.items() %}
        when {{ position }} then cast({{ column.sql }} as {{ type }})
        {% endfor %}
        {% if measure == 'exposure' %}else cast({{ shared[0].sql if shared else 1 }} as {{ type }}){% endif %}
    end
{%- endmacro %}

{# A row has a coverage if it has a claim of it, or else if all the columns that could deny it have a figure. #}
{% macro is_held(coverages, source) -%}
    {% if 'intake_error' in source.columns %}{{ source.columns.intake_error.sql }} is not null or {% endif -%}
    case coverages.position
        {% for columns in coverages.values() -%}
        {% set texts = {} -%}
        {% for measure, name in columns.items() %}
            {% do texts.update({measure: as_text(source.columns[header_key(name)])}) %}
        {% endfor -%}
        {% set signs = texts | select('in', ['premium', 'exposure', 'written_premium']) | list or ['claim_count'] -%}
        when {{ loop.index }} then
            {% for measure in texts | select('in', ['claim_count', 'claim_amount']) %}
            {{ is_not_zero(texts[measure]) }} or
            {% endfor -%}
            (
                {% for measure in signs %}
                {% set text = texts[measure] -%}
                {{ is_not_zero(text) if measure in ('premium', 'exposure') else text ~ ' is not null' }}
                {{- ' and ' if not loop.last }}
                {% endfor %}
            )
        {% endfor %}
    end
{%- endmacro %}

{% macro is_not_zero(text) %}coalesce(try_cast({{ text }} as double) <> 0, {{ text }} is not null){% endmacro %}
