-- Claims without cover that would find their contract or vehicle if ids were spelled alike.
with lost as (
    select contract_id, vehicle_id from {{ ref('ratehouse', 'placed_claims') }}
    where fate = 'rejected'
),

{% for id in ['contract_id', 'vehicle_id'] %}
{{ id }}s as (
    select distinct {{ id }} as id from {{ ref('ratehouse', 'checked_policies') }}
    where reason is null and {{ any_row(ref('ratehouse', 'placed_claims'), "fate = 'rejected'") }}
),
{% endfor %}

pairs as (
    {% for id in ['contract_id', 'vehicle_id'] %}
    select '{{ id }}' as column_name, lost.{{ id }} as in_claims, known.id as in_policies
    from lost
    inner join {{ id }}s as known on {{ normal_id('lost.' ~ id) }} = {{ normal_id('known.id') }}
    where lost.{{ id }} not in (select exact.id from {{ id }}s as exact where exact.id is not null)
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select {{ note(
    'id_spellings', column='column_name', claims='count(*)', in_claims='min(in_claims)',
    in_policies='min_by(in_policies, in_claims)'
) }} as note
from pairs
group by column_name
