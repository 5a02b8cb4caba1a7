with experience as (
    select coverage, {{ summed_measures() }} from {{ ref('ratehouse', 'cells') }}
    group by coverage
),

claims as (
    select
        coverage,
        {{ total('case when counts_in_frequency then claims end') }} as claim_count
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used'
    group by coverage
),

reserves as (
    select coverage, sum(reserve) as reserve from {{ ref('ratehouse', 'reserve_split') }}
    group by coverage
),

coverages as (
    select coverage from experience
    union distinct
    select coverage from claims
),

-- The range is that of the triangle behind the reserve, moved onto it.
ranges as (
    select
        triangles.coverage,
        min_by(totals.percentile_05 - totals.reserve, triangles.measure) as below,
        min_by(totals.percentile_95 - totals.reserve, triangles.measure) as above
    from {{ ref('ratehouse', 'reserve_totals') }} as totals
    inner join {{ ref('ratehouse', 'triangles') }} as triangles on totals.triangle = triangles.triangle
    where
        totals.method = 'calibrated' and triangles.measure in ('incurred', 'reported_cost')
        and totals.reserve is not null
    group by triangles.coverage
)

select
    coverages.coverage,
    book.valuation_date,
    experience.exposure,
    experience.earned_premium,
    coalesce(claims.claim_count, 0) as claim_count,
    experience.ultimate_count,
    experience.ultimate_cost,
    case when book.has_claims then {{ ratio('experience.ultimate_count', 'experience.exposure') }} end as frequency,
    {{ ratio('experience.ultimate_cost', 'experience.ultimate_count') }} as average_cost,
    {{ ratio('experience.historical_cost', 'experience.earned_premium') }} as loss_ratio,
    reserves.reserve,
    reserves.reserve + ranges.below as reserve_percentile_05,
    reserves.reserve + ranges.above as reserve_percentile_95
from coverages
cross join {{ ref('ratehouse', 'book') }} as book
left join experience on coverages.coverage = experience.coverage
left join claims on coverages.coverage = claims.coverage
left join reserves on coverages.coverage = reserves.coverage
left join ranges on coverages.coverage = ranges.coverage
