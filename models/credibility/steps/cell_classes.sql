{{ call_udf(
    'coded_risk_classes', {ref('fit_cells'): cell_fields(), ref('level_pieces'): piece_fields()},
    keys=['coverage'], options=settings('factors', 'class_count', tariff_factors=tariff_factors()), shared=[ref('level_pieces')]
) }}
-- depends_on: {{ ref('cell_gate') }}
