with totals as (
    select coverage, factor, level, sum(exposure) as exposure, {{ total('claim_count') }} as claim_count
    from ({{ by_factor(ref('ratehouse', 'cells'), ['coverage', 'exposure', 'claim_count']) }}) as levels
    group by coverage, factor, level
),

-- Every level of the book in every coverage, so that any of them can be quoted.
levels as (
    select
        coverages.coverage,
        targets.target,
        known.factor,
        known.level,
        known.band_start
    from (select distinct coverage from {{ ref('ratehouse', 'cells') }}) as coverages
    cross join (values ('{{ targets() | join("'), ('") }}')) as targets (target)
    cross join {{ ref('ratehouse', 'rating_levels') }} as known
),

fitted as (
    select
        levels.*,
        overrides.relativity as given_relativity,
        overrides.reason,
        coalesce(totals.exposure, 0) as exposure,
        coalesce(totals.claim_count, 0) as claim_count,
        results.relativity,
        coalesce(
            results.fitted_relativity,
            {{ ratio(
                'sum(totals.exposure * results.fitted_relativity) over factors', 'sum(totals.exposure) over factors'
            ) }},
            1
        ) as fitted_relativity,
        results.lower_bound,
        results.upper_bound,
        coalesce(results.excess_relativity, 1) as excess_relativity,
        count(results.relativity) over factors > 0 as is_modelled,
        results.rate_level,
        results.note,
        results.note_code
    from levels
    left join totals on {{ same('levels', 'totals', ['coverage', 'factor', 'level']) }}
    left join {{ fitted('levels') }} as results
        on {{ same('levels', 'results', ['coverage', 'target', 'factor', 'level']) }}
    left join {{ assumption('relativity_overrides') }} as overrides
        on {{ same('levels', 'overrides', ['coverage', 'target', 'factor', 'level']) }}
    window factors as (partition by levels.coverage, levels.target, levels.factor)
)

{% set own_note = first_note(
    {'overridden': 'reason is not null', 'not_in_model': 'not is_modelled', 'not_met': 'relativity is null'},
    reason='reason'
) -%}

select
    coverage, target, factor, level,
    coalesce(given_relativity, relativity, fitted_relativity) as relativity,
    fitted_relativity, lower_bound, upper_bound, exposure, claim_count, band_start,
    coalesce({{ said('own_note') }}, note) as note,
    excess_relativity,
    coalesce({{ said('own_note', 'code') }}, note_code) as note_code,
    coalesce(rate_level, level) as rate_level
from (select *, {{ own_note }} as own_note from fitted) as noted
