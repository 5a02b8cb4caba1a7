with origins as (
    select triangle, origin, latest, ultimate from {{ ref('ratehouse', 'reserves') }}
    where method = 'chain_ladder'
),

preferred as (
    select reserves.triangle, reserves.origin, reserves.method, reserves.ultimate
    from {{ ref('ratehouse', 'reserves') }} as reserves
    inner join {{ ref('ratehouse', 'triangles') }} as triangles on reserves.triangle = triangles.triangle
    where
        {% if setting('reserving_method') == 'auto' -%}
        reserves.method = 'blend' and triangles.measure = 'paid'
        {%- else -%}
        reserves.method = {{ setting_sql('reserving_method') }}
        {%- endif %}
),

chosen as (
    select
        triangle,
        origin,
        case when count(*) > 1 then 'weighted' else coalesce(min(method), 'given') end as method,
        sum(weight * ultimate) as ultimate,
        max_by(reason, {{ ranking(['weight', 'reason']) }}) as reason
    from {{ ref('ratehouse', 'selections') }}
    group by triangle, origin
)

select
    origins.triangle,
    origins.origin,
    coalesce(chosen.method, preferred.method, 'chain_ladder') as method,
    origins.latest,
    coalesce(chosen.ultimate, preferred.ultimate, origins.ultimate) as ultimate,
    coalesce(chosen.ultimate, preferred.ultimate, origins.ultimate) - origins.latest as reserve,
    chosen.reason
from origins
left join preferred on {{ same('origins', 'preferred', ['triangle', 'origin']) }}
left join chosen on {{ same('origins', 'chosen', ['triangle', 'origin']) }}
