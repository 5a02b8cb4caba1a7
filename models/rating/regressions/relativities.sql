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
    cross join (values ('frequency'), ('severity')) as targets (target)
    cross join {{ ref('ratehouse', 'rating_levels') }} as known
),

fitted as (
    select
        levels.*,
        coalesce(totals.exposure, 0) as exposure,
        coalesce(totals.claim_count, 0) as claim_count,
        results.relativity,
        coalesce(
            results.fitted_relativity,
            {{ ratio('sum(totals.exposure * results.fitted_relativity) over factors', 'sum(totals.exposure) over factors') }},
            1
        ) as fitted_relativity,
        results.lower_bound,
        results.upper_bound,
        coalesce(results.excess_relativity, 1) as excess_relativity,
        case
            when count(results.relativity) over factors = 0 then 'not in the model'
            when results.relativity is null then 'not met in this coverage: the average level'
            else results.note
        end as note
    from levels
    left join totals on {{ same('levels', 'totals', ['coverage', 'factor', 'level']) }}
    left join {{ fitted('levels') }} as results on {{ same('levels', 'results', ['coverage', 'target', 'factor', 'level']) }}
    window factors as (partition by levels.coverage, levels.target, levels.factor)
)

select
    {{ listed(['coverage', 'target', 'factor', 'level'], 'fitted') }}
    coalesce(overrides.relativity, fitted.relativity, fitted.fitted_relativity) as relativity,
    {{ listed(['fitted_relativity', 'lower_bound', 'upper_bound', 'exposure', 'claim_count', 'band_start'], 'fitted') }}
    coalesce('overridden: ' || overrides.reason, fitted.note) as note,
    fitted.excess_relativity
from fitted
left join {{ assumption('relativity_overrides') }} as overrides on {{ same('fitted', 'overrides', ['coverage', 'target', 'factor', 'level']) }}
