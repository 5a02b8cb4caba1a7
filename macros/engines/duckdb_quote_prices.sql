{# The CTEs after `quoted_lines`: relativities, experience, and each line `priced`. `edited` are factors' numbers. #}
{% macro quoted_prices(pairs, edited) -%}
    {% set contract = ['contract_id', 'coverage'] -%}
    placed as {{ '' if edited else 'not' }} materialized (
        select * from ({{ with_levels('lines', 'found', 'adjusted_cells', is_rated='risks.as_rated') }})
        where ({{ accepts_unknown_levels() }})
    ),

    edited as not materialized ({{ with_edits('placed', 'line', 'edits', 'lookup', edited) }}),

    rated as materialized (
        select
            line, contract_id, coverage, class, vehicles, surcharge, year, exposure, claim_count, claim_amount,
            takes_fleet_average, frequency_relativity, severity_relativity, edit_relativity,
            severity_relativity / excess_relativity as capped_relativity
        from ({{ with_relativities('edited', 'rates', pairs) }})
    ),

    {{ quoted_experience() }},

    risks as (
        select
            {{ listed(contract + ['vehicles', 'surcharge', 'frequency_relativity', 'severity_relativity'], 'rated') }}
            rated.line,
            rated.edit_relativity,
            coalesce(experience.has_history, false) as has_history,
            coalesce(experience.is_claim_free, false) as is_claim_free,
            coalesce(experience.frequency_coefficient, 1) as frequency_coefficient,
            coalesce(experience.severity_coefficient, 1) as severity_coefficient
        from rated
        left join experience using (contract_id, coverage)
        where rated.year is null
    ),

    priced as ({{ price_vehicles('risks', 'terms') }})
{%- endmacro %}

{# The end of `quote`, with the price of each contract and coverage. #}
{% macro quoted_contracts() -%}
    {% set later = ['selected_premium', 'selected_coefficient', 'technical_premium'] -%}
    ,
    flags as (
        select
            contract_id,
            coverage,
            string_agg(label, '; ' order by label) filter (where is_unknown) as unknown_levels,
            string_agg(label, '; ' order by label) filter (where not is_unknown) as unusual_numbers
        from (
            select distinct
                contract_id, coverage, level is null as is_unknown,
                factor || '=' || coalesce(value, '') || if(is_unknown, '', ' (fitted from ' || far_from || ')') as label
            from doubts
        )
        group by all
    )

    select
        contracts.* exclude (prior_commercial_premium, {{ later | join(', ') }}),
        {% for column in ['expected', 'observed', 'z'] %}
        coalesce(experience.{{ column }}, 0) as {{ column }},
        {% endfor %}
        flags.unknown_levels,
        flags.unusual_numbers,
        {{ listed(later, 'contracts') }}
        {% if execute and returns_rows('(from ' ~ ref('ratehouse', 'tariff_terms') ~ ' offset 1)') -%}
        if(bool_and(contracts.total_premium is not null) over bill, sum(contracts.total_premium) over bill, null)
        {%- else -%}
        contracts.total_premium
        {%- endif %} as bill_premium
    from ({{ price_contracts('priced', 'terms') }}) as contracts
    left join experience using (contract_id, coverage)
    left join flags using (contract_id, coverage)
    window bill as (partition by contracts.contract_id)
    order by contracts.contract_id, contracts.coverage
{%- endmacro %}

{# CTEs from the past lines of `rated` to the `experience` of each contract that has some. #}
{% macro quoted_experience() -%}
    fleets as materialized (
        select
            contract_id,
            coverage,
            min(class) as class,
            {{ ratio('sum(vehicles * frequency_relativity)', 'sum(vehicles)') }} as frequency_relativity,
            {{ ratio(
                'sum(vehicles * frequency_relativity * capped_relativity)', 'sum(vehicles * frequency_relativity)'
            ) }}
                as capped_relativity
        from rated
        semi join (select * from rated where year is not null) using (contract_id, coverage)
        where year is null
        group by all
    ),

    past as (
        select
            contract_id, coverage, year, exposure, claim_count, claim_amount,
            claim_amount is not null as has_amount,
            {% for name in ['frequency_relativity', 'capped_relativity'] -%}
            if(takes_fleet_average, fleets.{{ name }}, rated.{{ name }}) as {{ name }},
            {% endfor -%}
            coalesce(late_reports.count_factor, 1) as count_factor
        from rated
        left join fleets using (contract_id, coverage)
        left join late_reports using (coverage, year)
        where year is not null
    ),

    years as (
        select
            contract_id, coverage, year,
            {% for name in past_formulas() | list + ['claim_count', 'claim_amount'] %}
            sum({{ name }}) as {{ name }},
            {% endfor %}
        from ({{ with_formulas('past', past_formulas(), 'terms') }})
        group by all
    ),

    sums as (
        select contract_id, coverage, {% for name in year_formulas() %}sum({{ name }}) as {{ name }}, {% endfor %}
        from ({{ with_formulas('years', year_formulas(), 'terms') }})
        group by all
    ),

    classed as (
        select sums.*, coalesce(classes.estimate, terms.collective) as complement
        from sums
        inner join terms using (coverage)
        left join fleets using (contract_id, coverage)
        left join classes
            on terms.credibility_method = 'jewell' and sums.coverage = classes.coverage and fleets.class = classes.class
    ),

    experience as materialized ({{ with_formulas('classed', experience_formulas(), 'terms') }})
{%- endmacro %}
