{{ config(enabled=is_monitoring()) }}

with starts as (
    select factor, level, min(lower_bound) as lower_bound from {{ tariff_table('factor_levels') }}
    group by factor, level
),

sums as (
    select
        sums.*,
        starts.lower_bound,
        1 + coalesce({{ ratio('sums.heterogeneity * sums.squares', 'sums.expected_count') }}, 0) as dispersion
    from {{ ref('ratehouse', 'monitored_sums') }} as sums
    left join starts on {{ same('sums', 'starts', ['factor', 'level']) }} and sums.cut = 'factor'
)

select
    coverage,
    cut,
    factor,
    level,
    cast(row_number() over (
        partition by coverage, cut, factor
        order by
            is_new, lower_bound nulls last, {{ replace_all('level', '[0-9]+', '') }},
            try_cast({{ replace_all('level', '[^0-9]+', '') }} as double) nulls first, level
    ) as bigint) as position,
    lower_bound,
    is_new,
    exposure,
    {{ ratio('exposure', 'sum(exposure) over whole') }} as exposure_share,
    {{ ratio('coalesce(fitted_exposure, 0)', 'sum(fitted_exposure) over whole') }} as fitted_exposure_share,
    cast(claim_count as bigint) as claim_count,
    expected_count,
    {{ ratio_with_interval('count_ratio', 'claim_count', 'expected_count', 'claim_count', 'dispersion') }},
    {{ ratio('claim_count * expected_ultimate_count', 'expected_count') }} as ultimate_count,
    cast(capped_cost as double) as capped_cost,
    expected_cost,
    {{ ratio_with_interval(
        'cost_ratio', 'capped_cost', 'expected_cost', 'claim_count', '(dispersion + cost_dispersion)'
    ) }},
    {{ ratio('capped_cost * expected_ultimate_cost', 'expected_cost') }} as ultimate_capped_cost,
    selected_cost,
    {{ ratio('capped_cost', 'selected_cost') }} as selected_ratio
from sums
window whole as (partition by coverage, cut, factor)
