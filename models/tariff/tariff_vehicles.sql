select
    contract_id, coverage, vehicle_id, cell_id, vehicles, surcharge, prior_frequency, coefficient, pure_premium, commercial_premium
from ({{ price_vehicles(ref('renewing_risks'), ref('tariff_terms')) }}) as priced
