{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set target = setting_sql('target_change') %}

-- The book's renewal premium is a broken line in the factor. It bends wherever a contract leaves its floor or meets its
-- cap.
with contracts as (
    select * from {{ renewal_limits() }} as limits
    where current_premium > 0 and commercial_premium is not null and {{ target }} is not null
),

totals as (
    select
        sum(current_premium) as current_premium,
        sum(current_premium) * (1 + {{ target }}) as wanted,
        sum(least_premium) as lowest,
        sum(case when commercial_premium > 0 then coalesce(cap_premium, 1e200) else least_premium end) as highest
    from contracts
),

bends as (
    select least_premium / commercial_premium as factor, commercial_premium as slope, -least_premium as intercept
    from contracts
    where commercial_premium > 0
    union all
    select cap_premium / commercial_premium as factor, -commercial_premium as slope, cap_premium as intercept
    from contracts
    where commercial_premium > 0 and cap_premium is not null
),

stretches as (
    select
        factor,
        lead(factor) over (order by factor) as next_factor,
        sum(sum(slope)) over (order by factor) as slope,
        sum(sum(intercept)) over (order by factor) as intercept
    from bends
    group by factor
),

solved as (
    select
        max_by(
            {{ clamped(
                ratio('totals.wanted - totals.lowest - stretches.intercept', 'stretches.slope'), 'stretches.factor',
                'stretches.next_factor'
            ) }},
            stretches.factor
        ) as factor
    from stretches
    cross join totals
    where
        stretches.slope > 1e-9 * totals.current_premium
        and totals.lowest + stretches.intercept + stretches.slope * stretches.factor
        <= totals.wanted + 1e-9 * totals.current_premium
)

select
    coalesce(solved.factor, 1) as base_rate_factor,
    case
        when {{ target }} is null then null
        when totals.current_premium is null then {{ note('target_without_premiums', target=target) }}
        when totals.wanted > totals.highest + 1e-9 * totals.current_premium
            then {{ note('target_too_high', target=target, change='totals.highest / totals.current_premium - 1') }}
        when totals.wanted < totals.lowest - 1e-9 * totals.current_premium
            then {{ note('target_too_low', target=target, change='totals.lowest / totals.current_premium - 1') }}
    end as problem
from totals
cross join solved
