-- Numbers that stand for "missing", such as an age of 999 or a weight of 0. Each is well filled, and far from the rest.
with numbers as (
    select
        factor,
        number,
        sum(exposure) as exposure,
        number in (0, -1, -2, -9, -98, -99, -999, -9999, -99999)
        or coalesce(
            number >= 98 and number % 1 = 0 and {{ matches('cast(try_cast(number as bigint) as string)', '^9+[89]$') }},
            false
        ) as is_usual_code
    from {{ ref('ratehouse', 'coverage_values') }}
    where number is not null
    group by factor, number
),

-- Any other number can be a code only at an end, and is then judged against the numbers without it.
ranked as (
    select
        *,
        row_number() over (partition by factor order by number asc) as from_below,
        row_number() over (partition by factor order by number desc) as from_above,
        {{ ratio('exposure', 'sum(exposure) over (partition by factor)') }} as share
    from numbers
),

candidates as (
    select * from ranked
    where share >= 0.001 and (is_usual_code or least(from_below, from_above) = 1)
),

others as (
    select
        {{ listed(['factor', 'number', 'share', 'is_usual_code'], 'candidates') }}
        ranked.number as other,
        ranked.share as other_share,
        row_number() over (
            partition by candidates.factor, candidates.number
            order by abs(ranked.number - candidates.number), ranked.number
        ) as nearness
    from candidates
    inner join ranked on candidates.factor = ranked.factor and candidates.number <> ranked.number
    where not ranked.is_usual_code
),

gaps as (
    select
        factor, number, share, is_usual_code,
        count(*) as other_count,
        min(other) as lowest,
        max(other) as highest,
        greatest(min(other) - number, number - max(other)) as gap,
        {{ ratio(
            'max(case when nearness <= 6 then other end) - min(case when nearness <= 6 then other end)',
            'least(count(*), 6) - 1'
        ) }} as spacing,
        avg(case when nearness <= 6 then other_share end) as nearby_share
    from others
    group by factor, number, share, is_usual_code
)

select factor, number
from gaps
where
    other_count >= 3 and gap > 0 and case
        when not is_usual_code then other_count >= 10 and gap >= 3 * (highest - lowest) and share >= 0.005
        when gap >= 5 * spacing and gap >= 0.15 * (highest - lowest) then true
        -- Beside numbers that are never negative, no gap is needed.
        when number < 0 then lowest > 0 and other_count >= 5
        else number > highest and share >= greatest(5 * nearby_share, 0.005)
    end
{% set prior = prior_sides() -%}
{% if has_rows('prior_rates') -%}
union distinct
-- A number that prior_rates keeps outside its curve stays outside it.
select factor, {{ parse_text('level', 'number') }} as number from {{ prior }} as names
where
    coalesce(lower_bound, upper_bound) is null and {{ parse_text('level', 'number') }} is not null
    and factor in (select steps.factor from {{ prior }} as steps where steps.upper_bound is not null)
{%- endif %}
