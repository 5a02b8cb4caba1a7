with {{ selection_inputs(is_selected()) }}

{{ call_udf('select_rates', selection_fields(), keys=['coverage'], options={'tariff_factors': tariff_factors()}) }}
-- depends_on: {{ ref('ratehouse', 'pricing_gate') }}
