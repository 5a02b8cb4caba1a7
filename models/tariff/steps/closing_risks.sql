{#- Named outright, only the chosen methods are worked out. #}
{%- set methods = ['severity' if setting('severity_credibility') else 'none'] %}
{%- set comparison = ref('ratehouse', 'credibility_comparison') %}
{%- if is_loaded(comparison) %}
    {%- do methods.extend(
        run_query('select distinct method from ' ~ comparison ~ ' where selected order by method').rows | map('first')
    ) %}
{%- endif %}

-- Each contract's vehicles on its last covered day of the last year, with its unbalanced coefficients.
with last_year as (
    select
        *,
        max(case when vehicles > 0 then last_day end) over (partition by contract_id, coverage) as closing_day
    from {{ ref('ratehouse', 'rated_risks') }}
    where year = (select max(years.year) from {{ ref('ratehouse', 'cell_years') }} as years)
),

closing as (
    select
        *,
        -- Rows that carry their own claims stay apart, so one vehicle may close its year on several.
        {% if var('claims', none) or is_demo() -%}
        1 as copy
        {%- else -%}
        row_number() over (
            partition by contract_id, coverage, coalesce(vehicle_id, risk_id)
            order by round(exposure, 9) desc, fit_cell_id asc, annual_premium desc
        ) as copy
        {%- endif %}
    from last_year
    where last_day >= closing_day or (closing_day is null and last_day is not null)
),

coefficients as (
    select
        coefficients.contract_id,
        coefficients.coverage,
        max(case when coefficients.method <> 'severity' then coefficients.coefficient end) as frequency_coefficient,
        max(case when coefficients.method <> 'severity' then coefficients.z end) as z,
        max(case when coefficients.method <> 'severity' then coefficients.observed end) as observed,
        max(case when coefficients.method = 'severity' then coefficients.coefficient end) as severity_coefficient
    from {{ ref('ratehouse', 'credibility_coefficients') }} as coefficients
    inner join {{ ref('ratehouse', 'credibility_comparison') }} as chosen
        on coefficients.coverage = chosen.coverage and chosen.selected
    where
        coefficients.method in ('{{ methods | join("', '") }}')
        and coefficients.method in (chosen.method, 'severity')
    group by coefficients.contract_id, coefficients.coverage
)

select
    {{ listed(['contract_id', 'coverage', 'vehicle_id', 'cell_id', 'fit_cell_id', 'segment'], 'closing') }}
    {{ listed(['vehicles', 'surcharge', 'last_day', 'exposure', 'profile_id'] + carried_columns(), 'closing') }}
    closing.annual_premium as current_premium,
    coalesce(coefficients.z, 0) as z,
    coefficients.contract_id is not null as has_history,
    coalesce(coefficients.observed = 0, false) as is_claim_free,
    coalesce(coefficients.frequency_coefficient, 1) as frequency_coefficient,
    {{ usable_severity('coalesce(coefficients.severity_coefficient, 1)') }} as severity_coefficient
from closing
semi join {{ ref('ratehouse', 'cells') }} as cells on {{ same('closing', 'cells', ['coverage', 'cell_id']) }}
left join coefficients on {{ same('closing', 'coefficients', ['contract_id', 'coverage']) }}
where closing.copy = 1
