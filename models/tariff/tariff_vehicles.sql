select
    contract_id, coverage, vehicle_id, cell_id, vehicles, surcharge, prior_frequency, coefficient, pure_premium, commercial_premium
from ({{ price_vehicles(ref('ratehouse', 'renewing_risks'), ref('ratehouse', 'tariff_terms')) }}) as priced
