-- Forecasts are judged on about 100,000 contracts at most, drawn by a hash of their id.
with sampled as (
    select contract_id from {{ ref('ratehouse', 'contracts') }}
    where sample_key < 268435456 * (select {{ ratio(100000, 'count(*)') }} from {{ ref('ratehouse', 'contracts') }})
),

recent as (
    select * from {{ ref('ratehouse', 'contract_expectations') }}
    where
        contract_id in (select sampled.contract_id from sampled)
        and {{ in_window(
            'year',
            '(select max(years.year) from ' ~ ref('ratehouse', 'cell_years') ~ ' as years where years.exposure > 0)'
        ) }}
)

{{ call_udf(
    'fit_credibility',
    {
        ref('ratehouse', 'contract_moments'): ['class']
        + moment_columns(['equal', 'frequency', 'relative', 'severity']),
        'recent': ['contract_id', 'year', 'reported_exposure', 'claim_count', 'expected_count', 'known_expected_count'],
    },
    keys=['coverage'],
    options=settings(
        'credibility_method', 'jewell_estimator', 'no_credibility_vehicles', 'full_credibility_vehicles',
        jewell_basis=jewell_basis()
    )
) }}
