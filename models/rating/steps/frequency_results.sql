{{ call_udf(
    'frequency_models',
    {
        ref('cells'): cell_fields(),
        ref('count_histogram'): ['cell_id', 'year', 'fold', 'claim_count', 'bucket', 'risks', 'reported_exposure'],
    },
    keys=['coverage'],
    options=settings(
        'factors', 'frequency_model', 'model_search', 'seed', tariff_factors=tariff_factors(),
        interactions=interaction_pairs(), zero_factors=require_factors('zero_factors', setting('zero_factors'))
    )
) }}
-- depends_on: {{ ref('rating_gate') }}
