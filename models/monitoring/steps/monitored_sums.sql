{{ config(enabled=is_monitoring()) }}
{%- set measures = monitored_measures() %}
{%- set cut = ['coverage', 'cut', 'factor', 'level', 'is_new'] %}

with risks as {{ inlined() }} (
    select {{ listed(level_columns(), 'profiles') }}risks.*
    from {{ ref('ratehouse', 'monitored_risks') }} as risks
    inner join {{ ref('ratehouse', 'monitored_profiles') }} as profiles on risks.profile_id = profiles.profile_id
),

members as (
    select
        {{ listed(['coverage', 'contract_id', 'has_history'] + measures, 'given') }}
        'factor' as cut, given.factor, coalesce(levels.level, given.level) as level, levels.level is null as is_new
    from ({{ by_factor('risks', ['coverage', 'contract_id', 'has_history'] + measures) }}) as given
    inner join {{ ref('ratehouse', 'monitored_levels') }} as levels
        on levels.tariff = 'monitored_tariff' and given.factor = levels.factor and given.level = levels.value
    {% for name, level in {'overall': "'all'", 'year': 'cast(year as string)'}.items() -%}
    union all
    select
        {{ listed(['coverage', 'contract_id', 'has_history'] + measures) }}'{{ name }}' as cut, '{{ name }}' as factor,
        {{ level }} as level, false as is_new
    from risks
    {% endfor %}
),

contracts as {{ inlined() }} (
    select
        {{ listed(cut) }}
        {% for measure in measures %}sum({{ measure }}) as {{ measure }}, {% endfor %}
        bool_or(has_history) as has_history
    from members
    group by {{ listed(cut) }}contract_id
),

-- The claims of one contract share its hidden risk, so a level of few large contracts is less certain.
sums as (
    select
        {{ listed(cut) }}
        {% for measure in measures %}sum({{ measure }}) as {{ measure }}, {% endfor %}
        sum(power(expected_count, 2)) as squares,
        sum(case when has_history then 0 else power(expected_count, 2) end) as new_squares,
        sum(claim_count * (claim_count - 1)) as claim_pairs,
        sum(claim_count * expected_count) as products
    from contracts
    group by {{ cut | join(', ') }}
),

contract_years as (
    select
        contract_id, coverage, year,
        {% for measure in ['exposure', 'unseasoned_count', 'unseasoned_cost'] %}
        sum({{ measure }}) as {{ measure }}{{ ', ' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'monitored_risks') }}
    group by contract_id, coverage, year
),

quarter_claims as (
    select coverage, year, quarter, sum(claim_count) as claim_count, sum(capped_cost) as capped_cost
    from {{ ref('ratehouse', 'monitored_claims') }}
    group by coverage, year, quarter
),

quarter_sums as (
    select
        shares.coverage, shares.year, shares.quarter,
        sum(years.exposure * shares.exposure_share) as exposure,
        {% for measure in ['count', 'cost'] -%}
        sum(years.unseasoned_{{ measure }} * shares.{{ measure }}_share) as expected_{{ measure }},
        sum(years.unseasoned_{{ measure }} * shares.ultimate_{{ measure }}_share) as expected_ultimate_{{ measure }},
        {% endfor -%}
        sum(power(years.unseasoned_count * shares.count_share, 2)) as squares
    from {{ ref('ratehouse', 'reported_shares') }} as shares
    inner join contract_years as years on {{ same('shares', 'years', ['contract_id', 'coverage', 'year']) }}
    group by shares.coverage, shares.year, shares.quarter
),

-- Quarters need the dates of the cover and of every claim.
cuts as (
    select {{ listed(cut + measures) }}squares, new_squares from sums
    union all
    select
        quarters.coverage, 'quarter' as cut, 'quarter' as factor,
        cast(quarters.year as string) || 'Q' || cast(quarters.quarter as string) as level, false as is_new,
        quarters.exposure, coalesce(claims.claim_count, 0) as claim_count, quarters.expected_count,
        quarters.expected_ultimate_count,
        coalesce(claims.capped_cost, 0) as capped_cost, quarters.expected_cost, quarters.expected_ultimate_cost,
        null as cost_of_count, null as selected_cost,
        quarters.squares, null as new_squares
    from quarter_sums as quarters
    cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
    left join quarter_claims as claims on {{ same('quarters', 'claims', ['coverage', 'year', 'quarter']) }}
    where conventions.has_dates and quarters.coverage in (
        select dated.coverage from quarter_claims as dated
        group by dated.coverage
        having count(dated.quarter) = count(*)
    )
),

-- The variance of hidden risk, by moments: Σ ((N − m)² − N) / Σ m², where m is the expected count at the book's own
-- level.
spreads as (
    select
        coverage,
        greatest(
            coalesce({{ ratio('claim_pairs - 2 * scale * products', 'scale * scale * squares') }} + 1, 0), 0
        ) as heterogeneity
    from (select *, {{ ratio('claim_count', 'expected_count') }} as scale from sums where cut = 'overall') as overall
),

-- Few later claims may miss the tail that the tariff's own claims showed.
dispersions as (
    select coverage, max(dispersion) as cost_dispersion
    from (
        select coverage, {{ cost_dispersion('capped_cost', 'costed_claims', 'claim_count') }} as dispersion
        from {{ ref('ratehouse', 'monitored_claims') }}
        group by coverage
        union all
        {% if is_tariff_file() -%}
        select coverage, cost_dispersion as dispersion from {{ tariff_table('book_summary') }}
        {%- else -%}
        {{ claim_dispersions(tariff_table('claim_costs')) }}
        {%- endif %}
    ) as sources
    group by coverage
),

fitted_years as (
    {{ levelled_years(tariff_table('actual_vs_expected')) }}
),

fitted as (
    select
        coverage, 'factor' as cut, factor, level, sum(exposure) as exposure, sum(expected_count) as claims,
        {{ ratio('sum(ultimate_count)', 'sum(expected_count)') }} as count_ratio,
        {{ ratio(
            'sum(ultimate_capped_cost) * sum(expected_count)', 'sum(expected_cost) * sum(ultimate_count)'
        ) }} as severity_ratio
    from fitted_years
    where coverage in (select sums.coverage from sums)
    group by coverage, factor, level
    having sum(exposure) > 0
)

select
    {% for column in cut[:-1] %}coalesce(cuts.{{ column }}, fitted.{{ column }}) as {{ column }}, {% endfor %}
    coalesce(cuts.is_new, false) as is_new,
    coalesce(cuts.exposure, 0) as exposure,
    {{ listed(measures[1:] + ['squares', 'new_squares'], 'cuts') }}
    coalesce(spreads.heterogeneity, 0) as heterogeneity,
    coalesce(dispersions.cost_dispersion, 0) as cost_dispersion,
    fitted.exposure as fitted_exposure,
    case when cuts.cut in ('overall', 'year') then whole.claim_count else fitted.claims end as fitted_claims,
    fitted.count_ratio as fitted_count_ratio,
    fitted.severity_ratio as fitted_severity_ratio
from cuts
full join fitted on {{ same('cuts', 'fitted', cut[:-1]) }}
left join spreads on cuts.coverage = spreads.coverage
left join dispersions on cuts.coverage = dispersions.coverage
left join {{ tariff_table('book_summary') }} as whole on cuts.coverage = whole.coverage
