{# Rows shaped as premium_changes, summed by every cut. `ratehouse compare` runs the same query as a stored macro. #}
{% macro impact(changes, cuts, cap) -%}
    {% set measures = [
        'contracts', 'winners', 'losers', 'capped_contracts', 'current_premium', 'new_premium', 'frequency_effect',
        'credibility_effect', 'cap_cost'
    ] -%}
    with profiles as (
        select
            changes.coverage,
            changes.basis,
            {{ listed(level_columns() + ['segment', 'fleet_size_band', 'frequency_band'], 'cuts') }}
            {{ banded('round(changes.change, 6)', [
                (-0.25, 'down over 25%'), (-0.1, 'down 10% to 25%'), (0, 'down under 10%'),
                (0.1, 'up under 10%'), (0.25, 'up 10% to 25%'), 'up 25% or more',
            ]) }} as change_band,
            count(*) as contracts,
            count(*) filter (where changes.new_premium < changes.current_premium - 0.005) as winners,
            count(*) filter (where changes.new_premium > changes.current_premium + 0.005) as losers,
            count(*) filter (where changes.change > {{ cap }} + 0.000000001) as capped_contracts,
            {% for measure in measures[4:8] %}sum(changes.{{ measure }}) as {{ measure }}, {% endfor %}
            sum(greatest(changes.new_premium - changes.current_premium * (1 + {{ cap }}), 0)) as cap_cost
        from {{ changes }} as changes
        inner join {{ cuts }} as cuts on {{ same('changes', 'cuts', ['contract_id', 'coverage']) }}
        group by all
    ),

    bands as (
        select coverage, basis, {{ listed(measures) }}'factor' as cut, factor, level
        from ({{ by_factor('profiles', ['coverage', 'basis'] + measures) }}) as levels
        {% for cut, level in {
            'overall': "'all'", 'change': 'change_band', 'observed_frequency': 'frequency_band', 'segment': 'segment',
            'fleet_size': 'fleet_size_band', 'fleet_size_and_segment': "fleet_size_band || ', ' || segment",
        }.items() -%}
        union all
        select coverage, basis, {{ listed(measures) }}'{{ cut }}' as cut, '{{ cut }}' as factor, {{ level }} as level
        from profiles
        {% endfor %}
    )

    select
        coverage, basis, cut, factor, level,
        {% for measure in measures %}
        {{ total(measure) if loop.index <= 4 else 'sum(' ~ measure ~ ')' }} as {{ measure }},
        {% endfor %}
        sum(new_premium) / sum(current_premium) - 1 as change
    from bands
    group by coverage, basis, cut, factor, level
{%- endmacro %}
