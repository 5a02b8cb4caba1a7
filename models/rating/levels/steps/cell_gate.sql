{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set most_cells = 5000000 %}

select 'factors: they make ' || cast(max(cell_id) as string) || ' cells, over the limit of {{ most_cells }}. Use fewer factors or levels.' as problem
from {{ ref('ratehouse', 'profile_cells') }}
having max(cell_id) > {{ most_cells }}
