with premiums as (
    select
        risks.coverage, risks.fit_cell_id, folds.fold,
        {{ exposure_bucket('risks.annual_premium / risks.vehicles', 0.01) }} as bucket,
        sum(risks.vehicles) as vehicles,
        sum(risks.annual_premium) as premium
    from {{ ref('ratehouse', 'rated_risks') }} as risks
    inner join {{ ref('ratehouse', 'contract_folds') }} as folds
        on {{ same('risks', 'folds', ['contract_id', 'coverage']) }}
    where
        {{ setting('start_from') == 'premiums' }} and risks.vehicles > 0 and risks.annual_premium > 0
        and risks.year = (select max(years.year) from {{ ref('ratehouse', 'cell_years') }} as years)
        and risks.coverage not in (select given.coverage from {{ assumption('prior_rates') }} as given)
    group by all
),

cells as (
    select * from {{ ref('ratehouse', 'fit_cells') }}
    where {{ setting('start_from') == 'premiums' }}
),

{{ call_fit(
    'premiums', setting('factors'), {'premiums': ['fit_cell_id', 'fold', 'bucket', 'vehicles', 'premium']}, {}, 'cells'
) }}
