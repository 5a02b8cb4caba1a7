{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set most_cells = 5000000 %}

select {{ note('too_many_cells', cells='max(cell_id)', limit=most_cells) }} as problem
from {{ ref('ratehouse', 'profile_cells') }}
having max(cell_id) > {{ most_cells }}
