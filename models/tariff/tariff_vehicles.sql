{{ config(materialized=derived(), tags='derived') }}

select
    contract_id, coverage, vehicle_id, cell_id, vehicles, surcharge, prior_frequency, coefficient, pure_premium,
    commercial_premium, selected_premium, renewal_levels
from ({{ price_vehicles(stored('renewing_risks'), stored('tariff_terms')) }}) as priced
