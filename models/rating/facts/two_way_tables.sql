select
    {{ listed(['coverage', 'factor', 'level', 'other_factor', 'other_level'], 'totals') }}
    {{ described_measures() }}
from {{ ref('ratehouse', 'level_pairs') }} as totals
inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on totals.coverage = loadings.coverage
