-- The claims' triangles by the method that feeds the tariff, or by Chain Ladder where that method has no result.
with ranked as (
    select
        triangles.coverage,
        triangles.measure,
        estimates.*,
        row_number() over (partition by estimates.triangle, estimates.origin_month order by estimates.method = 'chain_ladder') as preference
    from {{ ref('ratehouse', 'reserve_estimates') }} as estimates
    inner join {{ ref('ratehouse', 'triangles') }} as triangles on estimates.triangle = triangles.triangle
    where
        triangles.coverage is not null and estimates.origin_month is not null
        and estimates.method in ('chain_ladder', {{ setting_sql('reserving_method') }})
)

select triangle, coverage, measure, method, origin_month, latest, reserve from ranked
where preference = 1
