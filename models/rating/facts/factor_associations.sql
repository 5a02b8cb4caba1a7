with shares as (
    select
        *,
        exposure * exposure
        / sum(exposure) over (partition by coverage, factor, other_factor, level)
        / sum(exposure) over (partition by coverage, factor, other_factor, other_level) as term
    from {{ ref('ratehouse', 'level_pairs') }}
    where exposure > 0
)

select
    coverage,
    factor,
    other_factor,
    sum(exposure) * round(sum(term) - 1, 12) as chi_square,
    sqrt(
        {{ ratio(
            'greatest(round(sum(term) - 1, 12), 0)', 'least(count(distinct level), count(distinct other_level)) - 1'
        ) }}
    ) as cramers_v
from shares
group by coverage, factor, other_factor
