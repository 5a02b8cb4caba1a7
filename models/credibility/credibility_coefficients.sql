{{ config(materialized=derived(), tags='derived') }}
{%- set bases = {
    'buhlmann': 'equal', 'buhlmann_straub': 'frequency', 'buhlmann_straub_relative': 'relative',
    'poisson_gamma': 'relative', 'jewell': jewell_basis(), 'severity': 'severity',
} %}

with rules as (
    select * from {{ stored('credibility_parameters') }}
),

experience as (
    {% for method, basis in bases.items() -%}
    select
        moments.contract_id, moments.coverage, rules.method, rules.k, rules.collective,
        moments.{{ basis }}_weight as weight,
        moments.{{ basis }}_total as observed,
        moments.{{ basis }}_weight{{ ' * rules.collective' if basis in ('equal', 'frequency') }} as expected,
        {{ 'classes.estimate' if method == 'jewell' else 'rules.collective' }} as complement,
        rules.between_variance,
        {{ '(1 - classes.z) * classes.between_classes' if method == 'jewell' else '0' }} as class_variance
    from {{ stored('contract_moments') }} as moments
    inner join rules on moments.coverage = rules.coverage and rules.method = '{{ method }}'
    {% if method == 'jewell' -%}
    inner join {{ stored('credibility_classes') }} as classes
        on {{ same('moments', 'classes', ['coverage', 'class']) }} and classes.selected
    {% endif -%}
    where moments.{{ basis }}_weight > 0
    union all
    {% endfor -%}
    select
        years.contract_id, years.coverage, rules.method,
        {{ contract_k('rules.', 'sum(years.expected_count)', 'sum(years.reported_exposure)') }} as k,
        rules.collective,
        sum({{ year_weight('rules.', 'years.year') }} * years.expected_count) as weight,
        sum({{ year_weight('rules.', 'years.year') }} * years.claim_count) as observed,
        sum({{ year_weight('rules.', 'years.year') }} * years.expected_count) as expected,
        rules.collective as complement,
        null as between_variance,
        0 as class_variance
    from {{ stored('contract_expectations') }} as years
    inner join rules on years.coverage = rules.coverage and rules.method = 'poisson_gamma_dynamic'
    where years.expected_count > 0 and {{ in_window('years.year', 'rules.last_year') }}
    group by
        years.contract_id, years.coverage, rules.method, rules.k, rules.collective, rules.power, rules.pivot_frequency
),

weighed as (
    select *, {{ credibility_z('weight', 'k') }} as z from experience
),

estimated as (
    select *, {{ credibility_estimate('z', 'observed', 'weight', 'complement') }} as estimate from weighed
),

spread as (
    select
        *,
        case
            when method like 'poisson_gamma%' then coalesce(estimate / (k + weight), 0)
            else (1 - z) * between_variance + power(1 - z, 2) * class_variance
        end as variance
    from estimated
)

select
    contract_id,
    coverage,
    method,
    weight,
    expected,
    observed,
    z,
    estimate,
    {{ ratio('estimate', 'collective') }} as coefficient,
    {{ ratio(gamma_quantile('estimate', 'variance', -1), 'collective') }} as lower_bound,
    {{ ratio(gamma_quantile('estimate', 'variance', 1), 'collective') }} as upper_bound
from spread
-- depends_on: {{ stored('credibility_classes') }}
