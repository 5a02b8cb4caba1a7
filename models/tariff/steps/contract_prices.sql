{{ config(materialized=derived(), tags='derived') }}

{{ price_contracts(
    '(' ~ price_vehicles(stored('renewing_risks'), stored('tariff_terms')) ~ ')', stored('tariff_terms'),
    segment='min(segment)', z='min(z)', last_day='max(last_day)', current_premium='sum(current_premium)'
) }}
