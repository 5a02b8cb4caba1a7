select coverage, cell_id, year, {{ summed_measures() }}
from {{ ref('ratehouse', 'contract_cells') }}
group by coverage, cell_id, year
