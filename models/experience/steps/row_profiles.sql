{%- set columns = (['coverage', 'segment'] + held_columns()) | join(', ') %}
{%- set rows = [ref('ratehouse', 'checked_policies'), ref('ratehouse', 'transaction_situations')] %}
{%- set aged = [ref('ratehouse', 'situation_years')] %}

-- A risk is stored with the number of its profile, since text is slow to write and to join on.
with profiles as (
    select {{ columns }} from {{ ref('ratehouse', 'shared_risks') }}
    {% for step in (aged if raw_columns() else rows) -%}
    union distinct
    select {{ columns }} from {{ step }}
    {% endfor %}
)

select cast(row_number() over (order by {{ columns }}) as int) as profile_id, * from profiles
