{# The stored macros that price a request, and that list the levels in it which the tariff does not know. #}

{% macro duckdb__store_quote_macro() %}
    create or replace macro {{ identifier(this.schema) }}.unknown_levels(request) as table
    with {{ request_levels() }}

    select distinct line, contract_id, factor, value, known_levels from unknown
    order by line, factor;

    create or replace macro {{ identifier(this.schema) }}.quote(request, on_unknown := 'refuse') as table
    with {{ request_levels() }},

    {{ priced_request() }}
{% endmacro %}

{# The steps from a request to each line's level of each factor. #}
{% macro request_levels() %}
    {% set fields = {
        'contract_id': 'varchar', 'coverage': 'varchar', 'class': 'varchar', 'vehicles': 'double', 'surcharge': 'double',
        'year': 'bigint', 'exposure': 'double', 'claim_count': 'double', 'claim_amount': 'double', 'as_rated': 'boolean',
    } %}
    terms as (
        select * from {{ this.include(database=false) }}
    ),

    given as (
        select
            {% for field, type in fields.items() -%}
            cast(json_extract_string(entry, '$.{{ field }}') as {{ type }}) as {{ field }},
            {% endfor -%}
            json_extract(entry, '$.levels') as levels,
            line
        from (
            select unnest(entries) as entry, unnest(range(1, len(entries) + 1)) as line
            from (select json_extract(case when json_type(text) = 'ARRAY' then text else json_array(text) end, '$[*]') as entries from (select request::json as text))
        )
    ),

    lines as materialized (
        select
            given.line,
            coalesce(given.as_rated, false) as as_rated,
            coalesce(given.contract_id, 'quote') as contract_id,
            terms.coverage,
            given.class,
            case when given.year is null then coalesce(given.vehicles, 1) end as vehicles,
            greatest(
                coalesce(given.surcharge, 0)
                {%- for row in assumption_rows('surcharges') %},
                case when given.as_rated is not true and {{ without_noise(('try_cast(' if row.column_name in tariff_factors() else 'cast(') ~ quoted_value(row.column_name) ~ ' as double)') }} < {{ typed_literal(row.below, 'number') }} then {{ typed_literal(row.surcharge, 'number') }} end
                {%- endfor %}
            ) as surcharge,
            given.year,
            given.exposure,
            coalesce(given.claim_count, 0) as claim_count,
            given.claim_amount,
            {% if tariff_factors() -%}
            json_extract_string(given.levels, [{% for factor in tariff_factors() %}{{ json_pointer(factor) }}, {% endfor %}]) as factor_values,
            {% else -%}
            cast([] as varchar[]) as factor_values,
            {% endif -%}
            given.year is not null and coalesce(len(json_keys(given.levels)), 0) = 0 as takes_fleet_average
        from given
        left join terms on terms.coverage = coalesce(given.coverage, terms.coverage)
        where case
            when terms.coverage is null and given.coverage is null then error('There is no tariff: it needs policies and claims.')
            when terms.coverage is null then error(
                'coverage: "' || given.coverage || '" has no tariff. Known: '
                || (select coalesce(string_agg(coverage, ', ' order by coverage), 'none') from terms)
            )
            when least(given.vehicles, given.exposure, given.claim_count, given.surcharge) < 0
                then error('vehicles, exposure, claim_count and surcharge cannot be negative')
            when given.year is null and coalesce(given.exposure, given.claim_count) is not null then error('year: past exposure and claims need their year')
            when given.year is not null and given.exposure is null then error('exposure: a past year needs its vehicle-years')
            when given.year is not null and given.vehicles is not null then error('vehicles: a line is either vehicles to price or a past year, not both')
            when given.year is not null and given.coverage is null and (select count(*) from terms) > 1
                then error('coverage: past claims need their coverage, since the tariff has several')
            else true
        end
    ),

    {% set names = [] -%}
    {% for factor in tariff_factors() %}{% do names.append(text_literal(factor)) %}{% endfor -%}
    asked as (
        select line, contract_id, coverage, as_rated, unnest({{ text_list(names) }}) as factor, unnest(factor_values) as value
        from lines
        where not takes_fleet_average
    ),

    -- A name comes before a range, since a group or a band may be named by a number.
    resolved as (
        select wanted.factor, wanted.value, coalesce(named.level, ranged.level, coded.level) as level
        from (select distinct factor, value, {{ without_noise('try_cast(value as double)') }} as number from asked) as wanted
        left join {{ stored('level_lookup') }} as named on wanted.factor = named.factor and wanted.value = named.name
        left join (select * from {{ stored('level_lookup') }} where name is null) as ranged
            on
                wanted.factor = ranged.factor
                and case when isfinite(wanted.number) then wanted.number end >= coalesce(ranged.lower_bound, '-infinity')
                and wanted.number < coalesce(ranged.upper_bound, 'infinity')
        left join (
            select factor, {{ code_of('name') }} as code, min(level) as level
            from {{ stored('level_lookup') }}
            group by all
            having count(distinct level) = 1
        ) as coded on wanted.factor = coded.factor and {{ code_of('wanted.value') }} = coded.code
    ),

    levels as materialized (
        select asked.*, case when asked.as_rated then asked.value else resolved.level end as level
        from asked
        left join resolved on {{ same('asked', 'resolved', ['factor', 'value']) }}
    ),

    -- A factor that moves no price, such as a control, need not be known.
    unknown as (
        select levels.*, known.known_levels
        from levels
        inner join (select distinct coverage, factor from {{ stored('rate_tables') }}) as rated on {{ same('levels', 'rated', ['coverage', 'factor']) }}
        inner join (
            select
                factor,
                string_agg(level, ', ' order by position) filter (where position <= 40)
                || case when count(*) > 40 then ' and ' || (count(*) - 40) || ' more' else '' end as known_levels
            from {{ stored('rating_levels') }}
            group by factor
        ) as known on levels.factor = known.factor
        where levels.level is null
    )
{% endmacro %}

{% macro priced_request() %}
    {% set frequency_levels = level_columns()[:setting('factors') | length] %}
    unknown_values as (
        select
            factor || ': ' || coalesce('"' || value || '" is not a known level', 'is missing') || '. Known: ' || known_levels
            || case when (select max(line) from lines) > 1 then '. Lines: ' || string_agg(line, ', ' order by line) else '' end as problem,
            min(line) as first_line
        from (select distinct line, factor, value, known_levels from unknown)
        group by factor, value, known_levels
    ),

    refusal as (
        select
            case
                when on_unknown not in ('refuse', 'average') then error('on_unknown: is neither refuse nor average')
                when on_unknown = 'refuse' and problems is not null then error(problems)
                else true
            end as is_accepted
        from (select string_agg(problem, chr(10) order by first_line, problem) as problems from unknown_values)
    ),

    -- Only a forced model adjusts whole cells.
    adjusted_cells as (
        select
            {% for factor in setting('factors') %}cells.{{ identifier(factor_column(factor)) }} as level_{{ loop.index }}, {% endfor %}
            cells.coverage,
            min(cells.cell_id) as cell_id
        from {{ stored('tariff_cells') }} as cells
        inner join {{ stored('rate_tables') }} as rates on cells.coverage = rates.coverage and cells.cell_id = rates.position
        where rates.term = '{{ cell_term() }}'
        group by all
    ),

    placed as materialized (
        select lines.*, {{ listed(level_columns(), 'by_line') }}adjusted_cells.cell_id
        from lines
        left join (
            select
                {% for factor in tariff_factors() -%}
                coalesce(max(case when factor = {{ text_literal(factor) }} then level end), '') as level_{{ loop.index }},
                {% endfor -%}
                line,
                coverage
            from levels
            group by line, coverage
        ) as by_line on {{ same('lines', 'by_line', ['line', 'coverage']) }}
        left join adjusted_cells on {{ same('by_line', 'adjusted_cells', ['coverage'] + frequency_levels) }}
        where (select is_accepted from refusal)
    ),

    rated as materialized (
        select * from ({{ with_relativities('placed', 'line', stored('rate_tables')) }})
        where not takes_fleet_average
    ),

    fleets as (
        select
            contract_id, coverage, min(class) as class,
            {{ ratio('sum(vehicles * frequency_relativity)', 'sum(vehicles)') }} as frequency_relativity,
            {{ ratio('sum(vehicles * frequency_relativity * severity_relativity / excess_relativity)', 'sum(vehicles * frequency_relativity)') }} as capped_relativity
        from rated
        where year is null
        group by all
    ),

    past as (
        select contract_id, coverage, year, exposure, claim_count, claim_amount, frequency_relativity, severity_relativity / excess_relativity as capped_relativity
        from rated
        where year is not null
        union all
        select {{ listed(['contract_id', 'coverage', 'year', 'exposure', 'claim_count', 'claim_amount'], 'placed') }}fleets.frequency_relativity, fleets.capped_relativity
        from placed
        inner join fleets on {{ same('placed', 'fleets', ['contract_id', 'coverage']) }}
        where placed.takes_fleet_average
    ),

    years as (
        select
            past.contract_id, past.coverage, past.year,
            sum(past.exposure / coalesce(development.count_factor, 1)) as reported_exposure,
            sum(past.exposure / coalesce(development.count_factor, 1) * terms.base_frequency * past.frequency_relativity) as expected_count,
            sum(past.claim_count) as claim_count,
            sum(case when past.claim_amount is not null then past.claim_count * terms.base_premium / terms.base_frequency * past.capped_relativity end) as expected_cost,
            sum(past.claim_amount) as capped_cost
        from past
        inner join terms on past.coverage = terms.coverage
        left join {{ stored('year_development') }} as development on {{ same('past', 'development', ['coverage', 'year']) }}
        group by all
    ),

    {% for name, method, weight, total in [
        ('frequency', 'terms.credibility_method', 'expected_count', 'claim_count'),
        ('severity', "'severity'" if setting('severity_credibility') else "''", 'expected_cost', 'capped_cost'),
    ] -%}
    {{ name }}_sums as (
        select
            years.contract_id, years.coverage, rules.method, rules.collective,
            {{ contract_k('rules', 'sum(years.expected_count)', 'sum(years.reported_exposure)') }} as k,
            sum({{ year_weight('rules', 'years.year') }} * years.{{ weight }}) as weight,
            sum({{ year_weight('rules', 'years.year') }} * years.{{ total }}) as observed
        from years
        inner join terms on years.coverage = terms.coverage
        inner join {{ stored('credibility_parameters') }} as rules on years.coverage = rules.coverage and rules.method = {{ method }}
        where years.expected_count > 0 and years.{{ weight }} > 0 and {{ in_window('years.year', 'rules.last_year') }}
        group by years.contract_id, years.coverage, rules.method, rules.collective, rules.k, rules.power, rules.pivot_frequency
    ),

    {{ name }}_coefficients as (
        select
            sums.*,
            {{ credibility_z('sums.weight', 'sums.k') }} as z,
            {{ credibility_estimate(credibility_z('sums.weight', 'sums.k'), 'sums.observed', 'sums.weight', 'coalesce(classes.estimate, sums.collective)') }}
            / sums.collective as coefficient
        from {{ name }}_sums as sums
        left join fleets on {{ same('sums', 'fleets', ['contract_id', 'coverage']) }}
        left join {{ stored('credibility_classes') }} as classes
            on sums.method = 'jewell' and classes.selected and sums.coverage = classes.coverage and fleets.class = classes.class
    ),
    {% endfor %}

    risks as (
        select
            {{ listed(['contract_id', 'coverage', 'vehicles', 'surcharge', 'frequency_relativity', 'severity_relativity'], 'rated') }}
            coalesce(by_frequency.contract_id, by_severity.contract_id) is not null as has_history,
            coalesce(by_frequency.observed = 0, false) as is_claim_free,
            coalesce(by_frequency.coefficient, 1) as frequency_coefficient,
            {{ usable_severity('by_severity.coefficient') }} as severity_coefficient
        from rated
        left join frequency_coefficients as by_frequency on {{ same('rated', 'by_frequency', ['contract_id', 'coverage']) }}
        left join severity_coefficients as by_severity on {{ same('rated', 'by_severity', ['contract_id', 'coverage']) }}
        where rated.year is null
    ),

    priced as ({{ price_vehicles('risks', 'terms') }}),

    contracts as ({{ price_contracts('priced') }})

    select
        contracts.* exclude (prior_commercial_premium),
        coalesce(experience.weight, 0) as expected,
        coalesce(experience.observed, 0) as observed,
        coalesce(experience.z, 0) as z,
        flags.unknown_levels
    from contracts
    left join (
        select contract_id, coverage, string_agg(label, '; ' order by label) as unknown_levels
        from (select distinct contract_id, coverage, factor || '=' || coalesce(value, '') as label from unknown)
        group by all
    ) as flags on {{ same('contracts', 'flags', ['contract_id', 'coverage']) }}
    left join frequency_coefficients as experience on {{ same('contracts', 'experience', ['contract_id', 'coverage']) }}
    order by contracts.contract_id, contracts.coverage
{% endmacro %}

{% macro quoted_value(name) -%}
    json_extract_string(given.levels, {{ json_pointer(name) }})
{%- endmacro %}

{% macro json_pointer(name) -%}
    {{ text_literal('/' ~ name | replace('~', '~0') | replace('/', '~1')) }}
{%- endmacro %}
