{{ call_udf(
    'coded_risk_classes',
    {ref('ratehouse', 'fit_cells'): cell_fields(), ref('ratehouse', 'level_pieces'): piece_fields()},
    keys=['coverage'], options=settings('factors', 'class_count', tariff_factors=tariff_factors()),
    shared=[ref('ratehouse', 'level_pieces')]
) }}
-- depends_on: {{ ref('ratehouse', 'cell_gate') }}
