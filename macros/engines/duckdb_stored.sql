{# Table macros kept in the warehouse. They name tables without their database, so that the file can be renamed. #}

{% macro stored(name) %}{% do return(ref(name).include(database=false)) %}{% endmacro %}

{% macro duckdb__store_impact_macro() %}
    create or replace macro {{ identifier(this.schema) }}.premium_impact(changes_table, renewal_cap) as table
    {{ impact('(select * from query_table(changes_table))', stored('contract_cuts'), 'renewal_cap') }}
{% endmacro %}

{% macro duckdb__store_quote_macro() %}
    {% set fields = {
        'contract_id': 'varchar', 'coverage': 'varchar', 'class': 'varchar', 'vehicles': 'double', 'surcharge': 'double',
        'year': 'bigint', 'exposure': 'double', 'claim_count': 'double', 'claim_amount': 'double', 'levels': 'json',
    } %}
    {% set frequency_levels = level_columns()[:setting('factors') | length] %}
    create or replace macro {{ identifier(this.schema) }}.quote(request) as table
    with terms as (
        select * from {{ this.include(database=false) }}
    ),

    given as (
        select
            {% for field, type in fields.items() if field != 'levels' -%}
            cast(json_extract_string(line, '$.{{ field }}') as {{ type }}) as {{ field }},
            {% endfor -%}
            json_extract(line, '$.levels') as levels
        from (
            select unnest(json_extract(case when json_type(request::json) = 'ARRAY' then request::json else json_array(request::json) end, '$[*]')) as line
        )
    ),

    lines as (
        select
            coalesce(given.contract_id, 'quote') as contract_id,
            terms.coverage,
            given.class,
            case when given.year is null then coalesce(given.vehicles, 1) end as vehicles,
            greatest(
                coalesce(given.surcharge, 0)
                {%- for row in assumption_rows('surcharges') %},
                case when {{ 'try_cast' if row.column_name in tariff_factors() else 'cast' }}({{ quoted_value(row.column_name) }} as double) < {{ typed_literal(row.below, 'number') }} then {{ typed_literal(row.surcharge, 'number') }} end
                {%- endfor %}
            ) as surcharge,
            given.year,
            given.exposure,
            coalesce(given.claim_count, 0) as claim_count,
            given.claim_amount,
            {% for factor in tariff_factors() %}{{ quoted_value(factor) }} as value_{{ loop.index }}, {% endfor %}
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

    {% for factor in tariff_factors() -%}
    {% set known = '(select * from ' ~ stored('factor_levels') ~ ' where factor = ' ~ text_literal(factor) ~ ')' -%}
    {% set value = 'asked.value_' ~ loop.index -%}
    levels_{{ loop.index }} as (
        select
            {{ value }},
            coalesce(
                (select min(known.level) from {{ known }} as known where known.value = {{ value }}),
                (select min(known.level) from {{ known }} as known where known.level = {{ value }}),
                {% set bands = [] -%}
                {% for band in assumption_rows('factor_bands') if band.factor == factor -%}
                {% do bands.append('(' ~ text_literal(band.level) ~ ', ' ~ typed_literal(band.lower_bound, 'number') ~ ')') -%}
                {% endfor -%}
                {% if bands -%}
                (
                    select nullif(arg_max(case when band.level in (select level from {{ known }}) then band.level else '' end, band.lower_bound), '')
                    from (values {{ bands | join(', ') }}) as band (level, lower_bound) where band.lower_bound <= try_cast({{ value }} as double)
                )
                {%- else -%}
                -- The lowest band that was found is open downward.
                (
                    select arg_max(known.level, case when known.lower_bound <= try_cast({{ value }} as double) then known.lower_bound else -1e12 - known.lower_bound end)
                    from {{ known }} as known where known.lower_bound is not null and isfinite(try_cast({{ value }} as double))
                )
                {%- endif %}
            ) as level,
            (select string_agg(distinct level, ', ' order by level) from {{ known }}) as known_levels
        from (select distinct value_{{ loop.index }} from lines) as asked
    ),
    {% endfor %}

    placed as (
        select
            {% for factor in tariff_factors() -%}
            case when not lines.takes_fleet_average then coalesce(levels_{{ loop.index }}.level, error(
                {{ text_literal(factor) }} || ': ' || coalesce('"' || lines.value_{{ loop.index }} || '" is not a known level', 'is missing')
                || '. Known: ' || levels_{{ loop.index }}.known_levels
            )) end as level_{{ loop.index }},
            {% endfor -%}
            lines.*
        from lines
        {% for factor in tariff_factors() -%}
        left join levels_{{ loop.index }} on lines.value_{{ loop.index }} is not distinct from levels_{{ loop.index }}.value_{{ loop.index }}
        {% endfor %}
    ),

    adjustments as (
        select {{ listed(frequency_levels) }}coverage, min(frequency_adjustment) as adjustment
        from (
            select
                {% for factor in setting('factors') %}{{ identifier(factor_column(factor)) }} as level_{{ loop.index }}, {% endfor %}
                coverage, frequency_adjustment
            from {{ stored('tariff_cells') }}
        )
        group by all
    ),

    rated as (
        select
            placed.*,
            coalesce(adjustments.adjustment, 1) * {{ product_of_relativities('frequency') }} as frequency_relativity,
            {{ product_of_relativities('severity') }} as severity_relativity
        from placed
        {{ join_relativities('placed', stored('relativities')) }}
        left join adjustments on {{ same('placed', 'adjustments', ['coverage'] + frequency_levels) }}
        where not placed.takes_fleet_average
    ),

    fleets as (
        select
            contract_id, coverage, min(class) as class,
            {{ ratio('sum(vehicles * frequency_relativity)', 'sum(vehicles)') }} as frequency_relativity,
            {{ ratio('sum(vehicles * frequency_relativity * severity_relativity)', 'sum(vehicles * frequency_relativity)') }} as severity_relativity
        from rated
        where year is null
        group by all
    ),

    past as (
        select contract_id, coverage, year, exposure, claim_count, claim_amount, frequency_relativity, severity_relativity
        from rated
        where year is not null
        union all
        select {{ listed(['contract_id', 'coverage', 'year', 'exposure', 'claim_count', 'claim_amount'], 'placed') }}fleets.frequency_relativity, fleets.severity_relativity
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
            sum(case when past.claim_amount is not null then past.claim_count * terms.base_premium / terms.base_frequency * past.severity_relativity end) as expected_cost,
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
        coalesce(experience.z, 0) as z
    from contracts
    left join frequency_coefficients as experience on {{ same('contracts', 'experience', ['contract_id', 'coverage']) }}
    order by contracts.contract_id, contracts.coverage
{% endmacro %}

{# One entry of a line's `levels`, by a JSON pointer. #}
{% macro quoted_value(name) -%}
    json_extract_string(given.levels, {{ text_literal('/' ~ name | replace('~', '~0') | replace('/', '~1')) }})
{%- endmacro %}
