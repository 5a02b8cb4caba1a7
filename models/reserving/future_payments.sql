with periods as (
    select triangle, valuation_date as period_end, sum(incremental) as amount from {{ ref('ratehouse', 'completed_triangles') }}
    where is_projected
    group by triangle, valuation_date
),

tails as (
    select
        totals.triangle,
        totals.ultimate * (1 - {{ ratio(1, 'tail.factor') }}) as amount
    from {{ ref('ratehouse', 'reserve_totals') }} as totals
    inner join {{ ref('ratehouse', 'development_factors') }} as tail on totals.triangle = tail.triangle
    where totals.method = 'chain_ladder' and tail.is_tail and tail.factor <> 1
),

flows as (
    select triangle, period_end, false as is_tail, amount from periods
    union all
    select triangle, null as period_end, true as is_tail, amount from tails
)

select * from flows
where triangle in (select paid.triangle from {{ ref('ratehouse', 'triangles') }} as paid where coalesce(paid.measure, 'paid') = 'paid')
