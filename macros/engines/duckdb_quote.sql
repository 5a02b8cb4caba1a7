{#
    The macros that price in the warehouse. `quote`, `explain_quote` and `unknown_levels` take JSON. `quote_table` takes
    the name of a table of the same lines, as the command line has them for a file. Each carries the parts of the tariff
    that it reads.
#}
{% macro duckdb__store_quote_macro() %}
    {% set parts, value = {}, tariff_value() %}
    {% for name, query in dict(value, known_levels=known_levels()).items() %}
        {% do parts.update({name: carried(name, query)}) %}
    {% endfor %}
    {# Of a step that the copy of a Spark build has too. #}
    {% set internal_schema = ref('ratehouse', 'contract_moments').schema %}
    {% set lines = quoted_lines() %}
    {% set unknown -%}
        with
        {% for name in ['terms', 'lookup', 'fitted_ranges', 'known_levels'] %}{{ parts[name] }},{% endfor %}
        {{ lines }}
        select distinct line, contract_id, factor, value, known_levels from doubts
        where level is null
        order by line, factor
    {%- endset %}
    {% set priced -%}
        with {{ parts.values() | join(',') }}, {{ lines }},
        {{ quoted_prices(rated_pairs(ref('ratehouse', 'rate_tables')), factors_in('(' ~ value.edits ~ ')')) }}
    {%- endset %}
    {% set prices = priced ~ quoted_contracts() %}

    create or replace macro {{ identifier(this.schema) }}.unknown_levels(request) as table
    {{ on_lines(lines_of_request(), "'refuse'", unknown) }};

    create or replace macro {{ identifier(this.schema) }}.quote(request, on_unknown := 'refuse') as table
    {{ on_lines(lines_of_request(), 'on_unknown', prices) }};

    create or replace macro {{ identifier(this.schema) }}.explain_quote(request, on_unknown := 'refuse') as table
    {{ on_lines(lines_of_request(), 'on_unknown', priced ~ ', ' ~ explained_lines()) }};

    create or replace macro {{ identifier(internal_schema) }}.quote_table(given, on_unknown) as table
    {{ on_lines('query_table(given)', 'on_unknown', prices) }}
{% endmacro %}

{#
    The query is stored as text. In a stored parse, an older DuckDB overlooks `materialized`, and then takes minutes to
    plan each step again wherever it is read.
#}
{% macro on_lines(lines, on_unknown, query) -%}
    with given_lines as (from {{ lines }}), given_rule as (select {{ on_unknown }} as unknown_rule)
    from query({{ text_literal(query) }})
{%- endmacro %}

{# The columns that a price depends on, and then those that they are made of. A line has them as value_1, value_2... #}
{% macro quoted_columns() %}
    {% set names = priced_columns() %}
    {% for column in derivation_columns(derivations(), names).values() if column.name not in names and column.feeds %}
        {% do names.append(column.name) %}
    {% endfor %}
    {% do return(names) %}
{% endmacro %}

{# A line, as `derived_text` takes it. The ages of a past year are those of its 1 January. #}
{% macro quoted_row() %}
    {% set texts = {} %}
    {% for name in quoted_columns() %}
        {% do texts.setdefault(header_key(name), 'given.value_' ~ loop.index) %}
    {% endfor %}
    {% do return(
        {'texts': texts, 'day': 'coalesce(given.effective_date, make_date(given.year, 1, 1), terms.effective_date)'}
    ) %}
{% endmacro %}

{% macro lines_of_request() -%}
    {% set fields = {
        'contract_id': 'varchar', 'coverage': 'varchar', 'class': 'varchar', 'as_rated': 'boolean', 'year': 'bigint',
        'vehicles': 'double', 'surcharge': 'double', 'exposure': 'double', 'claim_count': 'double',
        'claim_amount': 'double', 'effective_date': 'date', 'as_renewed': 'boolean',
    } -%}
    (
        select
            {% for field, type in fields.items() -%}
            cast(json_extract_string(entry, '$.{{ field }}') as {{ type }}) as {{ field }},
            {% endfor -%}
            {% for name in quoted_columns() -%}
            {% set pointer = '/levels/' ~ name | replace('~', '~0') | replace('/', '~1') -%}
            json_extract_string(entry, {{ text_literal(pointer) }}) as value_{{ loop.index }},
            {% endfor -%}
            coalesce(len(json_keys(entry, '$.levels')), 0) > 0 as has_levels,
            line
        from (
            select unnest(entries) as entry, unnest(range(1, len(entries) + 1)) as line
            from (
                select
                    json_extract(
                        case when json_type(text) = 'ARRAY' then text else json_array(text) end, '$[*]'
                    ) as entries
                from (select request::json as text)
            )
        )
    )
{%- endmacro %}

{# By coverage, the factors that move its price. A control need not be known. #}
{% macro known_levels() -%}
    select
        coverage,
        factor,
        string_agg(level, ', ' order by position) filter (where position <= 40)
        || case when count(*) > 40 then ' and ' || (count(*) - 40) || ' more' else '' end as known_levels
    from (
        select distinct coverage, factor, level, position from {{ ref('ratehouse', 'rate_tables') }}
        where factor is not null and second_factor is null and term <> '{{ cell_term() }}'
    )
    group by coverage, factor
{%- endmacro %}

{# CTEs: the `lines` by coverage, the level `found` for each value, and the `doubts` about them. #}
{% macro quoted_lines() -%}
    {% set rules, row = derivations_of(assumption_rows('derived_factors')), quoted_row() -%}
    {% set surcharge -%}
        {% call(column) largest_surcharge('given.surcharge') -%}
            {% set cast = 'try_cast' if column in tariff_factors() else 'cast' -%}
            {% set number = derived_number(rules, column, row) if header_key(column) in rules
                else cast ~ '(' ~ row.texts[header_key(column)] ~ ' as double)' -%}
            case when (given.as_rated or given.as_renewed) is not true then {{ without_noise(number) }} end
        {%- endcall %}
    {%- endset -%}
    lines as materialized (
        select
            given.* replace (
                coalesce(given.as_rated, false) as as_rated,
                coalesce(given.contract_id, 'quote') as contract_id,
                terms.coverage as coverage,
                case when given.year is null then coalesce(given.vehicles, 1) end as vehicles,
                {{ surcharge }} as surcharge,
                {% for factor in tariff_factors() -%}
                {% if header_key(factor) in rules %}{{ derived_text(rules, factor, row) }} as value_{{ loop.index }},
                {% endif -%}
                {% endfor -%}
                coalesce(given.claim_count, 0) as claim_count
            ),
            given.year is not null and not given.has_levels as takes_fleet_average
        from given_lines as given
        left join terms on terms.coverage = coalesce(given.coverage, terms.coverage)
        where {{ is_valid_line(derivation_faults(rules, priced_columns(), row, add_days(row.day, 31))) }}
    ),

    asked as not materialized (select * from lines where not (takes_fleet_average or as_rated)),

    found as materialized ({{ looked_up('asked', 'lookup', 'fitted_ranges') }}),

    doubted as materialized (select * from found where level is null or far_from is not null),

    -- Few lines are in doubt. Without this, DuckDB builds a hash table of every line's every value.
    in_doubt as materialized (
        select * from asked
        where
            {% for factor in tariff_factors() -%}
            (value_{{ loop.index }} in (select value from doubted where factor = {{ text_literal(factor) }}))
            is not false or
            {% endfor -%}
            false
    ),

    doubts as materialized (
        select given.*, doubted.level, doubted.far_from, known_levels.known_levels
        from ({{ by_factor('in_doubt', ['line', 'contract_id', 'coverage'], 'value') }}) as given
        inner join doubted on given.factor = doubted.factor and given.value is not distinct from doubted.value
        inner join known_levels on {{ same('given', 'known_levels', ['coverage', 'factor']) }}
    )
{%- endmacro %}

{# No Python runs in a warehouse, so these refusals are in words. #}
{% macro is_valid_line(faults) -%}
    case
        when terms.coverage is null and given.coverage is null
            then error('There is no tariff: it needs policies and claims.')
        when terms.coverage is null then error(
            'coverage: "' || given.coverage || '" has no tariff. Known: '
            || (select coalesce(string_agg(coverage, ', ' order by coverage), 'none') from terms)
        )
        when least(given.vehicles, given.exposure, given.claim_count, given.surcharge) < 0
            then error('vehicles, exposure, claim_count and surcharge cannot be negative')
        when given.year is null and coalesce(given.exposure, given.claim_count) is not null
            then error('year: past exposure and claims need their year')
        when given.year is not null and given.exposure is null
            then error('exposure: a past year needs its vehicle-years')
        when given.year is not null and given.vehicles is not null
            then error('vehicles: a line is either vehicles to price or a past year, not both')
        when given.year is not null and given.coverage is null and (select count(*) from terms) > 1
            then error('coverage: past claims need their coverage, since the tariff has several')
        when given.year is null and terms.rate_level is null then error(
            'coverage: "' || terms.coverage || '" is held at today''s premiums, and there is no tariff in force to '
            || 'quote it from. Give current_tariff, build with --start-from, or name only the other coverages.'
        )
        {% for each in faults -%}
        {% set cause = {
            'wrong_type': 'is not a ' ~ each.type,
            'negative_age': 'is after the effective_date, and would make ' ~ each.factor ~ ' negative',
            'great_age': 'is too early, and would make ' ~ each.factor ~ ' over 120',
        }[each.code] -%}
        when {{ each.when }} then error(
            if((select max(line) from given_lines) > 1, 'row ' || given.line || ', ', '')
            || {{ text_literal(each.column ~ ': "') }} || {{ each.value }} || {{ text_literal('" ' ~ cause) }}
        )
        {% endfor -%}
        else true
    end
{%- endmacro %}

{% macro accepts_unknown_levels() -%}
    with problems as (
        select
            factor || ': ' || coalesce('"' || value || '" is not a known level', 'is missing')
            || '. Known: ' || known_levels
            || if(
                (select max(line) from lines) > 1, '. Lines: ' || array_to_string(list(line order by line)[:10], ', '),
                ''
            )
            || if(count(*) > 10, ' and ' || (count(*) - 10) || ' more', '') as problem,
            min(line) as first_line
        from (select distinct line, factor, value, known_levels from doubts where level is null)
        group by factor, value, known_levels
    )

    select case
        when unknown_rule not in ('refuse', 'average') then error('on_unknown: is neither refuse nor average')
        when unknown_rule = 'refuse' and problems > 0 then error(
            listed
            || if(
                problems > 10, chr(10) || 'And ' || (problems - 10) || ' more. unknown_levels(request) lists them.', ''
            )
        )
        else true
    end
    from (
        select count(*) as problems, array_to_string(list(problem order by first_line, problem)[:10], chr(10)) as listed
        from problems
    )
    cross join given_rule
{%- endmacro %}
