with places as (
    select * from {{ assumption('places') }} as given
    where factor in (select known.factor from {{ ref('ratehouse', 'factor_levels') }} as known)
),

given_bands as (
    select
        factor,
        level,
        lead(lower_bound) over (partition by factor order by lower_bound) as upper_bound,
        count(*) over (partition by factor, level) as ranges
    from {{ assumption('factor_bands') }} as given
),

levels as (
    select factor, level, min(lower_bound) as band_start, max(treatment) as treatment, sum(exposure) as exposure
    from {{ ref('ratehouse', 'factor_levels') }}
    group by factor, level
    union all
    select factor, level, null as band_start, 'as it came' as treatment, 0 as exposure
    from places
    where
        not exists (
            select 1
            from {{ ref('ratehouse', 'factor_levels') }} as known
            where {{ same('places', 'known', ['factor', 'level']) }}
        )
),

-- A level that is several ranges, or also a group, has no bounds. Its factor then has no order.
unordered as (
    select factor from places
    union distinct
    select factor from given_bands
    where ranges > 1
    union distinct
    select factor from levels
    where treatment = 'given group' and band_start is not null
),

bounded as (
    select
        levels.*,
        case
            when unordered.factor is not null then null
            when levels.treatment = 'given band' then levels.band_start
            when levels.band_start > min(levels.band_start) over (partition by levels.factor) then levels.band_start
        end as lower_bound,
        case
            when unordered.factor is not null or levels.band_start is null then null
            when levels.treatment = 'given band' then given_bands.upper_bound
            else lead(levels.band_start) over (partition by levels.factor order by levels.band_start nulls last)
        end as upper_bound
    from levels
    left join unordered on levels.factor = unordered.factor
    left join given_bands on {{ same('levels', 'given_bands', ['factor', 'level']) }} and given_bands.ranges = 1
)

select
    bounded.factor,
    bounded.level,
    -- Steps in their order, then names with their digits read as numbers.
    cast(row_number() over (
        partition by bounded.factor
        order by
            bounded.band_start nulls last,
            {{ replace_all('bounded.level', '[0-9]+', '') }},
            try_cast({{ replace_all('bounded.level', '[^0-9]+', '') }} as double) nulls first,
            bounded.level
    ) as bigint) as position,
    bounded.lower_bound,
    bounded.upper_bound,
    bounded.band_start,
    bounded.factor in (select mapped.factor from places as mapped) as is_place,
    places.latitude,
    places.longitude,
    cast(bounded.exposure as double) as exposure
from bounded
left join places on {{ same('bounded', 'places', ['factor', 'level']) }}
