{{ config(enabled=is_monitoring()) }}

-- The yardstick is the tariff's own average frequency, which was as much a forecast as its rates.
with averages as (
    select fitted.coverage, fitted.frequency * rates.frequency_trend as frequency, rates.excess_load
    from {{ tariff_table('book_summary') }} as fitted
    inner join {{ tariff_table('base_rates') }} as rates on fitted.coverage = rates.coverage
),

deviances as (
    select
        risks.coverage,
        sum(risks.earned_premium) as earned_premium,
        sum(risks.prior_expected_count) as prior_expected_count,
        sum(risks.excess_cost) as excess_cost,
        sum(risks.expected_cost * (averages.excess_load - 1)) as expected_excess_cost,
        {% for name, expected in {
            'tariff': 'risks.expected_count', 'prior': 'risks.prior_expected_count', 'second': 'risks.second_count',
            'average': 'risks.exposure * risks.count_share * averages.frequency',
        }.items() -%}
        sum(
            case when {{ expected }} > 0 then {{ poisson_deviance('risks.claim_count', expected) }} end
        ) as {{ name }}_deviance{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'monitored_risks') }} as risks
    left join averages on risks.coverage = averages.coverage
    group by risks.coverage
),

ranks as (
    select
        coverage, round(ln(unseasoned_count / exposure), 6) as forecast, sum(exposure * count_share) as volume,
        sum(claim_count) as claims
    from {{ ref('ratehouse', 'monitored_risks') }}
    where expected_ultimate_count > 0
    group by all
),

-- Twice the area between the diagonal and the claims, against exposure in order of forecast.
ginis as (
    select
        coverage, 1 - 2 * {{ ratio('sum((claims_so_far - claims / 2) * volume)', 'sum(claims) * sum(volume)') }} as gini
    from (select *, sum(claims) over (partition by coverage order by forecast) as claims_so_far from ranks) as ranked
    group by coverage
),

unknown as (
    select distinct profiles.profile_id
    from ({{ by_factor(ref('ratehouse', 'monitored_profiles'), ['profile_id']) }}) as profiles
    inner join {{ ref('ratehouse', 'monitored_levels') }} as levels
        on profiles.factor = levels.factor and profiles.level = levels.value
    where levels.tariff = 'monitored_tariff' and levels.level is null
),

new_exposures as (
    select risks.coverage, sum(risks.exposure) as exposure
    from {{ ref('ratehouse', 'monitored_risks') }} as risks
    semi join unknown on risks.profile_id = unknown.profile_id
    group by risks.coverage
)

select
    overall.coverage,
    book.valuation_date,
    overall.exposure,
    coalesce(new_exposures.exposure, 0) as new_level_exposure,
    deviances.earned_premium,
    {{ listed(
        ['claim_count', 'expected_count', 'count_ratio', 'count_ratio_lower', 'count_ratio_upper', 'ultimate_count'],
        'overall'
    ) }}
    deviances.prior_expected_count,
    {{ listed(
        ['capped_cost', 'expected_cost', 'cost_ratio', 'cost_ratio_lower', 'cost_ratio_upper', 'ultimate_capped_cost'],
        'overall'
    ) }}
    cast(deviances.excess_cost as double) as excess_cost,
    deviances.expected_excess_cost,
    {% for column, name in {
        'deviance_explained': 'tariff', 'prior_deviance_explained': 'prior', 'second_deviance_explained': 'second'
    }.items() -%}
    1 - {{ ratio('deviances.' ~ name ~ '_deviance', 'deviances.average_deviance') }} as {{ column }},
    {% endfor -%}
    ginis.gini,
    overall.selected_cost,
    overall.selected_ratio
from {{ ref('ratehouse', 'monitoring_levels') }} as overall
cross join {{ ref('ratehouse', 'book') }} as book
inner join deviances on overall.coverage = deviances.coverage
left join ginis on overall.coverage = ginis.coverage
left join new_exposures on overall.coverage = new_exposures.coverage
where overall.cut = 'overall'
-- depends_on: {{ ref('ratehouse', 'extract_warnings') }}
