with links as (
    select
        triangle,
        origin,
        age,
        lead(age) over by_age as next_age,
        {{ ratio('lead(cumulative) over by_age', 'cumulative') }} as link_ratio,
        lead(incremental) over by_age is not null as is_adjacent
    from {{ ref('ratehouse', 'triangle_cells') }}
    window by_age as (partition by triangle, origin order by age)
),

excluded as (
    select triangle, {{ month_start('origin_month') }} as origin, age, reason
    from {{ with_origin_months('excluded_link_ratios') }} as given
)

select
    links.triangle,
    links.origin,
    links.age,
    links.next_age,
    links.link_ratio,
    {{ note_columns(first_note({
        'link_left_out': 'excluded.reason is not null', 'zero_cell': 'links.link_ratio is null',
    }, reason='excluded.reason')) }}
from links
left join excluded on {{ same('links', 'excluded', ['triangle', 'origin', 'age']) }}
where links.is_adjacent
