with starts as (
    {{ row_starts('(' ~ usual_terms() ~ ')', term_months()) }}
)

select
    contract_id,
    coverage,
    start_date as opening,
    coalesce(
        lead(start_date) over (partition by contract_id, coverage order by start_date), date '9999-12-31'
    ) as next_opening,
    least(term_months, 12) as months
from (
    select
        *,
        -- An extract may begin with an endorsement.
        start_date = min(start_date) over (partition by contract_id, coverage) as is_first
    from starts
) as marked
where (opens_term or is_first) and {{ 'true' if raw_columns() else 'false' }}
