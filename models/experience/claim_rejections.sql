with claims as (
    select
        claims.coverage, claims.occurrence_year as year, abs(claims.amount) as size,
        coalesce(fates.fate = 'rejected', false) as is_rejected
    from {{ ref('ratehouse', 'checked_claims') }} as claims
    left join {{ ref('ratehouse', 'row_fates') }} as fates
        on fates.input = 'claims' and claims.row_number = fates.row_number
    where claims.occurrence_year is not null
)

select
    coverage,
    year,
    count(*) as received_rows,
    count(*) filter (where is_rejected) as rejected_rows,
    {{ ratio('count(*) filter (where is_rejected)', 'count(*)') }} as rejected_share,
    coalesce({{ ratio('sum(case when is_rejected then size end)', 'sum(size)') }}, 0) as rejected_amount_share
from claims
group by coverage, year
