{# The stored macros that price a request, and that list the levels in it which the tariff does not know. #}

{% macro duckdb__store_quote_macro() %}
    {% set levels = request_levels() %}
    create or replace macro {{ identifier(this.schema) }}.unknown_levels(request) as table
    with {{ levels }}

    select distinct line, contract_id, factor, value, known_levels from unknown
    order by line, factor;

    create or replace macro {{ identifier(this.schema) }}.quote(request, on_unknown := 'refuse') as table
    with {{ levels }},

    {{ priced_request() }}
{% endmacro %}

{# The steps from a request to each line's level of each factor. #}
{% macro request_levels() %}
    {% set fields = {
        'contract_id': 'varchar', 'coverage': 'varchar', 'class': 'varchar', 'vehicles': 'double', 'surcharge': 'double',
        'year': 'bigint', 'exposure': 'double', 'claim_count': 'double', 'claim_amount': 'double', 'as_rated': 'boolean',
    } %}
    {% set known_levels %}
        select rated.coverage, known.*
        from (select distinct coverage, factor from {{ stored('rate_tables') }}) as rated
        inner join (
            select
                factor,
                string_agg(level, ', ' order by position) filter (where position <= 40)
                || case when count(*) > 40 then ' and ' || (count(*) - 40) || ' more' else '' end as known_levels
            from {{ stored('rating_levels') }}
            group by factor
        ) as known on rated.factor = known.factor
    {% endset %}
    {{ carried('terms', 'select * from ' ~ this.include(database=false)) }},

    {{ carried('lookup', 'select * from ' ~ stored('level_lookup')) }},

    {{ carried('rated_factors', known_levels) }},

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
        select
            wanted.factor, wanted.value, coalesce(named.level, ranged.level, coded.level) as level,
            case when named.level is null then wanted.number end as number
        from (select distinct factor, value, {{ without_noise('try_cast(value as double)') }} as number from asked) as wanted
        left join lookup as named on wanted.factor = named.factor and wanted.value = named.name
        left join (select * from lookup where name is null) as ranged
            on
                wanted.factor = ranged.factor
                and case when isfinite(wanted.number) then wanted.number end >= coalesce(ranged.lower_bound, '-infinity')
                and wanted.number < coalesce(ranged.upper_bound, 'infinity')
        left join (
            select factor, {{ code_of('name') }} as code, min(level) as level
            from lookup
            group by all
            having count(distinct level) = 1
        ) as coded on wanted.factor = coded.factor and {{ code_of('wanted.value') }} = coded.code
    ),

    levels as materialized (
        select asked.*, case when asked.as_rated then asked.value else resolved.level end as level, resolved.number
        from asked
        left join resolved on {{ same('asked', 'resolved', ['factor', 'value']) }}
    ),

    -- A factor that moves no price, such as a control, need not be known.
    unknown as (
        select levels.*, rated_factors.known_levels
        from levels
        inner join rated_factors on {{ same('levels', 'rated_factors', ['coverage', 'factor']) }}
        where levels.level is null
    )
{% endmacro %}

{% macro priced_request() %}
    {% set frequency_levels = level_columns()[:setting('factors') | length] %}
    {#- Only a forced model adjusts whole cells. #}
    {% set adjusted_cells %}
        select
            {% for factor in setting('factors') %}cells.{{ identifier(factor_column(factor)) }} as level_{{ loop.index }}, {% endfor %}
            cells.coverage,
            min(cells.cell_id) as cell_id
        from {{ stored('tariff_cells') }} as cells
        inner join {{ stored('rate_tables') }} as rates on cells.coverage = rates.coverage and cells.cell_id = rates.position
        where rates.term = '{{ cell_term() }}'
        group by all
    {% endset %}
    {% set rate_columns = [
        'coverage', 'target', 'term', 'factor', 'level', 'lower_bound', 'upper_bound', 'second_factor', 'second_level',
        'second_lower_bound', 'second_upper_bound', 'position', 'exposure', 'relativity', 'excess_relativity',
    ] %}
    {% for name, query in {
        'adjusted_cells': adjusted_cells,
        'rates': 'select ' ~ rate_columns | join(', ') ~ ' from ' ~ stored('rate_tables'),
        'fitted_ranges': fitted_ranges(stored('factor_levels')),
        'late_reports': 'select coverage, year, count_factor from ' ~ stored('year_development'),
        'credibility_rules': 'select * from ' ~ stored('credibility_parameters'),
        'class_estimates': 'select coverage, class, estimate from ' ~ stored('credibility_classes') ~ ' where selected',
    }.items() -%}
    {{ carried(name, query) }},
    {% endfor %}

    unknown_values as (
        select
            factor || ': ' || coalesce('"' || value || '" is not a known level', 'is missing') || '. Known: ' || known_levels
            || case when (select max(line) from lines) > 1 then '. Lines: ' || array_to_string(list(line order by line)[:10], ', ') else '' end
            || case when count(*) > 10 then ' and ' || (count(*) - 10) || ' more' else '' end as problem,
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
        from (
            select
                array_to_string(list(problem order by first_line, problem)[:10], chr(10))
                || case when count(*) > 10 then chr(10) || 'And ' || (count(*) - 10) || ' more. unknown_levels(request) lists them.' else '' end as problems
            from unknown_values
        )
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
        select * from ({{ with_relativities('placed', 'line', 'rates') }})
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
        left join late_reports as development on {{ same('past', 'development', ['coverage', 'year']) }}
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
        inner join credibility_rules as rules on years.coverage = rules.coverage and rules.method = {{ method }}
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
        left join class_estimates as classes
            on sums.method = 'jewell' and sums.coverage = classes.coverage and fleets.class = classes.class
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
        flags.unknown_levels,
        doubts.unusual_numbers
    from contracts
    left join (
        select contract_id, coverage, string_agg(distinct label, '; ' order by label) as unusual_numbers
        from (
            select levels.contract_id, levels.coverage, levels.factor || '=' || levels.value || ' (fitted from ' || fitted_ranges.fitted_range || ')' as label
            from levels
            inner join fitted_ranges on levels.factor = fitted_ranges.factor
            semi join rated_factors on {{ same('levels', 'rated_factors', ['coverage', 'factor']) }}
            where levels.level is not null and not levels.as_rated and levels.number not between fitted_ranges.least_usual and fitted_ranges.most_usual
        )
        group by all
    ) as doubts on {{ same('contracts', 'doubts', ['contract_id', 'coverage']) }}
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
