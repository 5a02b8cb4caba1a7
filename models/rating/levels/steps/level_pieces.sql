with pieces as (
    select
        known.factor,
        known.level,
        known.band,
        min(numbers.band_start) as band_start,
        bool_and(coalesce(numbers.number % 1, 0) = 0) as is_whole
    from {{ ref('ratehouse', 'factor_levels') }} as known
    inner join {{ ref('ratehouse', 'factor_values') }} as numbers on {{ same('known', 'numbers', ['factor', 'value']) }}
    group by known.factor, known.level, known.band
)

select
    {{ listed(
        ['factor', 'level', 'position', 'lower_bound', 'upper_bound', 'is_place', 'latitude', 'longitude'], 'levels'
    ) }}
    pieces.band,
    pieces.band_start,
    coalesce(pieces.is_whole, true) and coalesce(levels.lower_bound % 1, 0) = 0
    and coalesce(levels.upper_bound % 1, 0) = 0 as is_whole,
    cast(dense_rank() over (partition by levels.factor order by levels.level) as int) as level_number,
    cast(row_number() over (partition by levels.factor order by levels.level, pieces.band) - 1 as int) as piece
from {{ ref('ratehouse', 'rating_levels') }} as levels
left join pieces on {{ same('levels', 'pieces', ['factor', 'level']) }}
