{{ config(enabled=is_monitoring()) }}
{#- `volume` is the number of claims that a ratio rests on, and `base` is the ratio in the tariff's own experience. #}
{%- set targets = {
    'frequency': {
        'actual': 'claim_count', 'expected': 'expected_count', 'volume': 'expected_count', 'base': 'fitted_count_ratio',
        'noise': '1', 'shared': 'heterogeneity * (squares + new_squares)', 'least': 5
    },
    'severity': {
        'actual': 'capped_cost', 'expected': 'cost_of_count', 'volume': 'claim_count', 'base': 'fitted_severity_ratio',
        'noise': 'cost_dispersion', 'shared': '0', 'least': 30
    },
} %}
{%- set parts = ['actual', 'expected', 'volume', 'shared', 'fitted_claims'] %}

with measured as (
    {% for target, its in targets.items() -%}
    select
        coverage, cut, factor, level, is_new,
        '{{ target }}' as target,
        cast({{ its.actual }} as double) as actual,
        case when {{ its.base }} > 0 then {{ its.base }} else 1 end as base,
        {{ its.expected }} * case when {{ its.base }} > 0 then {{ its.base }} else 1 end as expected,
        cast({{ its.volume }} as double) as volume,
        {{ its.noise }} as noise,
        {{ its.shared }} as shared,
        coalesce(fitted_claims, 0) as fitted_claims,
        {{ its.volume }} >= {{ its.least }} as is_large
    from {{ ref('ratehouse', 'monitored_sums') }}
    where cut <> 'quarter' and {{ its.expected }} > 0 and {{ its.actual }} is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

with_rest as (
    select
        *,
        {% for part in parts %}(sum({{ part }}) over peers) - {{ part }} as rest_{{ part }}, {% endfor %}
        count(*) over peers as peers
    from measured
    window peers as (partition by coverage, cut, factor, target)
),

-- The variances of a log ratio: chance in the later claims with the hidden risk of contracts, and the tariff's own
-- error.
tests as (
    select
        *,
        {% for side in ['', 'rest_'] -%}
        {{ ratio('noise', side ~ 'volume') }}
        + {{ ratio(side ~ 'shared', 'power(' ~ side ~ 'volume, 2)') }} as {{ side }}variance,
        coalesce({{ ratio('noise', side ~ 'fitted_claims') }}, 0) as {{ side }}base_variance,
        {% endfor -%}
        {{ ratio('actual', 'expected') }} as ratio,
        {{ ratio('actual * rest_expected', 'expected * rest_actual') }} as ratio_to_rest,
        count(*) over () as comparisons,
        count(*) over (partition by coverage, cut, factor, target) as family_size
    from with_rest
    where is_large and noise > 0 and (cut = 'overall' or peers > 1)
),

-- Signed roots of the Poisson and gamma deviances, which are close to normal even on few claims. The tariff's own
-- claims are a sample too, so both samples are held against the ratio that they would share if nothing had moved.
scored as (
    select
        *,
        {% for name, ratio_of, variance in [
            ('own', 'ratio', 'variance'),
            ('relative', 'ratio_to_rest', '(variance + rest_variance + rest_base_variance)')
        ] -%}
        {% set found = '(base * greatest(' ~ ratio_of ~ ', 1e-9))' -%}
        {% set pooled = '((' ~ found ~ ' * base_variance + base * ' ~ variance ~ ') / (base_variance + ' ~ variance
            ~ '))' -%}
        sign({{ ratio_of }} - 1) * sqrt(greatest(
            0,
            {% for sample, its_variance in [(found, variance), ('base', 'base_variance')] -%}
            {% set gamma = '2 * (' ~ sample ~ ' / ' ~ pooled ~ ' - 1 - ln(' ~ sample ~ ' / ' ~ pooled ~ '))' -%}
            coalesce(
                {{ ratio(
                    "case when target = 'frequency' then " ~ poisson_deviance(sample, pooled) ~ ' else ' ~ gamma
                    ~ ' end',
                    its_variance
                ) }},
                0
            ){{ ' +' if loop.first }}
            {% endfor -%}
        )) as {{ name }}_z,
        {% endfor -%}
        -- Each factor has an equal share of the false alarms, so that a curve of fifty steps does not drown three
        -- zones.
        family_size * round(sum(cast(1 as double) / family_size) over ()) as penalty
    from tests
),

-- A level must stand out both from the tariff and from the other levels, or one move of the whole book would list them
-- all.
judged as (
    select
        *,
        case
            when cut = 'overall' or relative_z is null then own_z
            when own_z * relative_z > 0 then sign(own_z) * least(abs(own_z), abs(relative_z))
            else 0
        end as z
    from scored
)

select
    coverage,
    target,
    cut,
    factor,
    level,
    actual,
    expected,
    ratio - 1 as change,
    z,
    least(1, penalty * {{ two_sided_p('z') }}) as p_value,
    comparisons,
    {{ said(note(
        'moved', is_count="target = 'frequency'", coverage='coverage', size='abs(ratio - 1)', is_above='ratio > 1',
        place=first_note({'in_year': "cut = 'year'", 'at_level': "cut <> 'overall'"}, factor='factor', level='level')
    )) }} as message
from judged
where penalty * {{ two_sided_p('z') }} < {{ setting_sql('false_alarm_rate') }}
