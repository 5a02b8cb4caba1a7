{{ config(materialized=derived(), tags='derived') }}

-- Each year's expected claims come from a tariff fitted up to that year, and the shape from the years before.
with pasts as (
    select
        contract_id,
        coverage,
        year,
        coalesce(sum(known_expected_count) over earlier, 0) as expected,
        cast(
            coalesce(sum(case when known_expected_count > 0 then claim_count end) over earlier, 0) as double
        ) as observed
    from {{ stored('contract_expectations') }}
    window earlier as (
        partition by contract_id, coverage order by year
        range between {{ setting('credibility_years') or 'unbounded' }} preceding and 1 preceding
    )
),

weighed as (
    select pasts.*, {{ credibility_z('pasts.expected', 'shapes.k') }} as z
    from pasts
    left join {{ rows_of('fitted_credibility', 'known_shapes') }} as shapes
        on {{ same('pasts', 'shapes', ['coverage', 'year']) }}
)

select
    *,
    {{ credibility_estimate('z', 'observed', 'expected', '1') }} as coefficient
from weighed
