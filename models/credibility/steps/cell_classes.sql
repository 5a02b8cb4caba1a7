{{ call_udf(
    'risk_classes', {ref('cells'): cell_fields()},
    keys=['coverage'], options=settings('factors', 'class_count', tariff_factors=tariff_factors())
) }}
-- depends_on: {{ ref('rating_gate') }}
