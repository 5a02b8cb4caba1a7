{{ config(enabled=is_monitoring()) }}

-- A share is taken as at least one in ten thousand, so that a level that came or went has a finite weight.
with levels as (
    select
        *,
        exposure_share - fitted_exposure_share as shift,
        ln(greatest(exposure_share, 0.0001) / greatest(fitted_exposure_share, 0.0001)) as log_ratio
    from {{ ref('ratehouse', 'monitoring_levels') }}
    where cut = 'factor' and fitted_exposure_share is not null and exposure_share is not null
),

rated as (
    select levels.*, rates.relativity
    from levels
    left join ({{ tariff_rates('monitored_tariff') }}) as rates
        on
            {{ same('levels', 'rates', ['coverage', 'factor', 'level']) }} and rates.target = 'frequency'
            and rates.second_factor is null and rates.term <> '{{ cell_term() }}'
)

select
    coverage,
    factor,
    sum(shift * log_ratio) as stability_index,
    sum(abs(shift)) / 2 as moved_share,
    max_by(level, {{ ranking(['round(shift, 9)', 'level']) }}) as most_grown_level,
    {{ ratio(
        'sum(exposure_share * relativity) * sum(case when relativity is not null then fitted_exposure_share end)',
        'sum(fitted_exposure_share * relativity) * sum(case when relativity is not null then exposure_share end)'
    ) }} - 1 as frequency_effect,
    count(*) filter (where is_new) as new_levels,
    sum(case when is_new then exposure else 0 end) as new_level_exposure
from rated
group by coverage, factor
