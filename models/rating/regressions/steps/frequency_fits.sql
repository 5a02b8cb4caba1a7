with histogram as (
    select * from {{ ref('ratehouse', 'count_histogram') }}
    where reported_exposure > 0 or claim_count > 0
),

{{ call_fit(
    'frequency', setting('factors'),
    {'histogram': ['fit_cell_id', 'year', 'fold', 'claim_count', 'bucket', 'risks', 'reported_exposure']},
    settings('frequency_model', 'seed', zero_factors=require_factors('zero_factors', setting('zero_factors')))
) }}
