{{ config(post_hook="{{ refuse_problems(this) }}") }}

-- A choice that matches nothing would be ignored without a word.
with links as (
    select
        triangle,
        {{ month_number('origin') }} as origin_month,
        age,
        age < max(age) over (partition by triangle) as has_factor
    from {{ ref('ratehouse', 'triangle_cells') }}
    where triangle in (
        {% for name in ['excluded_link_ratios', 'selected_factors', 'prior_loss_ratios'] -%}
        select given.triangle from {{ assumption(name) }} as given{{ ' union all' if not loop.last }}
        {% endfor %}
    )
)

select {{ note('not_a_triangle', triangle='triangle') }} as problem
from {{ assumption('development_choices') }} as given
where triangle not in (select known.triangle from {{ ref('ratehouse', 'triangles') }} as known)
union all
select {{ row_note('no_factor_at_age', 'selected_factors', 'triangle', 'age') }} as problem
from {{ assumption('selected_factors') }} as given
where not exists (select 1 from links where {{ same('given', 'links', ['triangle', 'age']) }} and links.has_factor)
union all
select {{ row_note('no_link_at_cell', 'excluded_link_ratios', 'triangle', 'origin', 'age') }} as problem
from {{ with_origin_months('excluded_link_ratios') }} as given
where
    not exists (
        select 1 from links where {{ same('given', 'links', ['triangle', 'origin_month', 'age']) }} and links.has_factor
    )
union all
select {{ row_note('no_such_origin', 'prior_loss_ratios', 'triangle', 'origin') }} as problem
from {{ with_origin_months('prior_loss_ratios') }} as given
where
    not exists (select 1 from links where {{ same('given', 'links', ['triangle', 'origin_month']) }})
    and (origin is not null or triangle not in (select known.triangle from links as known))
union all
select {{ note('triangle_name_taken', triangle='triangle') }} as problem
from {{ ref('ratehouse', 'triangles') }}
where
    coverage is not null
    and triangle in (select given.triangle from {{ ref('ratehouse', 'checked_triangles') }} as given)
