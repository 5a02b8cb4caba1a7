{%- set rate = setting_sql('false_alarm_rate') %}

with controls as (
    select distinct coverage, factor from {{ fitted('levels') }} as levels
    where is_control
),

tested as (
    select
        tested.*,
        controls.factor is not null as is_control,
        {{ ratio('tested.actual_cost', 'tested.expected_cost') }} as ratio,
        {{ ratio('tested.actual_count', 'tested.expected_count') }} as count_ratio
    from {{ ref('ratehouse', 'tested_prices') }} as tested
    left join controls on {{ same('tested', 'controls', ['coverage', 'factor']) }}
),

-- Each factor of each coverage has an equal share of the chance of a false alarm.
families as (
    select count(*) as size
    from (select distinct coverage, factor from tested where p_value is not null and not is_control) as named
),

judged as (
    select
        tested.*,
        {% for name in ['p_value', 'stability_p_value'] -%}
        case
            when tested.{{ name }} is not null and not tested.is_control
                then least(1, tested.{{ name }} * families.size)
        end as overall_{{ name }},
        {% endfor -%}
        coalesce(tested.ratio, tested.count_ratio) - 1 as departure
    from tested
    cross join families
)

select
    {{ listed(['coverage', 'factor', 'level', 'actual_cost', 'expected_cost', 'ratio_lower', 'ratio_upper']) }}
    coalesce(least(judged.overall_p_value, judged.overall_stability_p_value) < {{ rate }}, false) as is_alert,
    {{ listed(['kind', 'ratio', 'exposure', 'actual_count', 'expected_count']) }}
    {{ listed(['count_ratio', 'count_ratio_lower', 'count_ratio_upper']) }}
    judged.overall_p_value as p_value,
    judged.overall_stability_p_value as stability_p_value,
    judged.overall_stability_p_value >= {{ rate }} as holds_over_years,
    {{ note_columns(first_note(
        {
            'unpriced_control': 'is_control',
            'departs': 'overall_p_value < ' ~ rate,
            'unstable': 'overall_stability_p_value < ' ~ rate,
        },
        is_cost='ratio is not null', size='abs(departure)', is_above='departure > 0'
    ), 'judged') }}
from judged
