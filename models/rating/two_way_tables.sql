select
    {{ listed(['coverage', 'factor', 'level', 'other_factor', 'other_level'], 'totals') }}
    {{ described_measures() }}
from {{ ref('level_pairs') }} as totals
inner join {{ ref('coverage_loadings') }} as loadings on totals.coverage = loadings.coverage
