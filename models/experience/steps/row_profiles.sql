{%- set columns = (['coverage', 'segment'] + held_columns()) | join(', ') %}

-- A risk is stored with the number of its profile, since text is slow to write and to join on.
with profiles as (
    select {{ columns }} from {{ ref('ratehouse', 'checked_policies') }}
    {% for step in ['transaction_situations', 'shared_risks'] -%}
    union distinct
    select {{ columns }} from {{ ref('ratehouse', step) }}
    {% endfor %}
)

select cast(row_number() over (order by {{ columns }}) as int) as profile_id, * from profiles
