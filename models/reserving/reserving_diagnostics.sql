with cells as (
    select
        left(cells.triangle, length(cells.triangle) - length(triangles.measure)) || 'paid' as triangle,
        cells.origin,
        cells.age,
        {% for measure in triangle_measures() -%}
        max(
            case when triangles.measure = '{{ measure }}' then cells.cumulative end
        ) as {{ measure }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'triangle_cells') }} as cells
    inner join {{ ref('ratehouse', 'triangles') }} as triangles on cells.triangle = triangles.triangle
    where triangles.measure is not null
    group by all
)

select
    triangle,
    origin,
    age,
    {{ ratio('paid', 'incurred') }} as paid_to_incurred,
    {{ ratio('closed_count', 'reported_count') }} as closure_rate,
    reported_count - closed_count as open_claims,
    case
        when reported_count > closed_count then (incurred - paid) / (reported_count - closed_count)
    end as average_case_reserve
from cells
where coalesce(paid + incurred, reported_count + closed_count) is not null
