select
    coverage,
    scale,
    cast(
        row_number() over (
            partition by coverage order by round(explained_variance, 6) desc nulls last, scale asc
        ) as bigint
    ) as rank,
    explained_variance, best_explained_variance, mean_relativity, rsap, poisson_rsap, loimaranta_efficiency, frequency,
    shape, note, note_code
from {{ rows_of('fitted_scales', 'scales') }} as fitted
