{%- set terms = ref('ratehouse', 'tariff_terms') %}
{%- set measures = ['vehicles', 'pure_premium', 'edited_premium', 'selected_premium', 'gap', 'flat_gap'] %}

with priced as (
    select
        {{ listed(['coverage', 'renewal_id', 'vehicles', 'pure_premium', 'selected_premium'], 'risks') }}
        {{ banded('round(risks.coefficient, 6)', [
            (0.9, 'under 0.9'), (1.1, '0.9 to 1.1'), (2, '1.1 to 2'), (5, '2 to 5'), '5 or more'
        ]) }} as experience
    from ({{ price_vehicles(ref('ratehouse', 'renewing_risks'), terms) }}) as risks
    where {{ is_selected() }} and risks.selected_premium > 0 and risks.pure_premium > 0
),

-- Both other prices are brought to the technical total.
compared as (
    select
        *,
        selected_premium * sum(pure_premium) over book / sum(selected_premium) over book as edited_premium,
        vehicles * sum(pure_premium) over book / sum(vehicles) over book as flat_premium
    from priced
    window book as (partition by coverage)
),

profiles as (
    select
        {{ listed(level_columns(), 'known') }}
        {% for measure in measures[:4] %}sum(compared.{{ measure }}) as {{ measure }}, {% endfor %}
        sum({{ poisson_deviance('compared.pure_premium', 'compared.edited_premium') }}) as gap,
        sum({{ poisson_deviance('compared.pure_premium', 'compared.flat_premium') }}) as flat_gap,
        compared.coverage,
        compared.experience
    from compared
    inner join {{ ref('ratehouse', 'renewal_profiles') }} as known on compared.renewal_id = known.renewal_id
    group by all
),

cuts as (
    select coverage, {{ listed(measures) }}'factor' as cut, factor, level
    from ({{ by_factor('profiles', ['coverage'] + measures) }}) as levels
    {% for cut, level in {'overall': "'all'", 'experience': 'experience'}.items() -%}
    union all
    select coverage, {{ listed(measures) }}'{{ cut }}' as cut, '{{ cut }}' as factor, {{ level }} as level
    from profiles
    {% endfor %}
),

sums as (
    select
        {% for measure in measures %}sum({{ measure }}) as {{ measure }}, {% endfor %}
        coverage, cut, factor, level
    from cuts
    group by coverage, cut, factor, level
)

select
    {{ listed(['coverage', 'cut', 'factor', 'level'], 'sums') }}
    levels.position,
    {{ listed(['vehicles', 'pure_premium', 'selected_premium'], 'sums') }}
    round(sums.pure_premium - sums.edited_premium, 6) as subsidy,
    round(1 - sums.edited_premium / sums.pure_premium, 12) as subsidy_share,
    round({{ ratio(
        'sums.gap', 'round(sum(sums.flat_gap) over (partition by sums.coverage, sums.cut, sums.factor), 6)'
    ) }}, 12) as accuracy_lost
from sums
left join {{ ref('ratehouse', 'rating_levels') }} as levels
    on {{ same('sums', 'levels', ['factor', 'level']) }} and sums.cut = 'factor'
