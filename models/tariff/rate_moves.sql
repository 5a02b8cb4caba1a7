with moves as (
    select
        {{ listed(['coverage', 'target', 'exposure', 'z', 'status'] + side_columns() | list, 'moves') }}
        -- A premium is no frequency and no severity, so its base rate compares with neither.
        case when moves.factor is not null or starts.coverage is not null then moves.prior_relativity end
            as prior_relativity,
        coalesce(moves.relativity, bases.relativity) as relativity
    from {{ fitted('moves') }} as moves
    left join {{ ref('ratehouse', 'rate_tables') }} as bases
        on {{ same('moves', 'bases', ['coverage', 'target']) }} and moves.factor is null and bases.factor is null
    left join {{ ref('ratehouse', 'rates_in_force') }} as starts
        on {{ same('moves', 'starts', ['coverage', 'target']) }} and moves.factor is null and starts.factor is null
)

select
    coverage,
    target,
    {{ row_term() }} as term,
    {{ listed(side_columns()) }}
    exposure,
    prior_relativity,
    relativity,
    relativity / prior_relativity - 1 as change,
    z,
    status
from moves
