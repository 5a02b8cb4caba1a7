-- A fold is drawn from a contract's rank by what happened to it, so that no id, name or currency can move a price.
-- The offsets keep round numbers off the edges of the rounding.
with contracts as (
    select
        years.contract_id,
        years.coverage,
        sum(years.claim_count) as claim_count,
        coalesce(sum(years.capped_cost), 0) as cost,
        round(sum(years.exposure) + 0.00000037, 6) as exposure,
        max(round(cells.exposure + 0.000037, 4) + cells.claim_count) as cell_size,
        min(years.cell_id) as cell_id
    from {{ ref('ratehouse', 'contract_cells') }} as years
    inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('years', 'cells', ['coverage', 'cell_id']) }}
    group by years.contract_id, years.coverage
),

scales as (
    select coverage, max(abs(cost)) as largest from contracts
    group by coverage
),

ranked as (
    select
        contracts.contract_id,
        contracts.coverage,
        row_number() over (
            partition by contracts.coverage
            order by
                contracts.claim_count desc,
                round(coalesce({{ ratio('contracts.cost', 'scales.largest') }}, 0) + 0.00000000037, 9) desc,
                contracts.exposure desc, contracts.cell_size desc, contracts.cell_id asc, contracts.contract_id asc
        ) as position
    from contracts
    inner join scales on contracts.coverage = scales.coverage
)

select contract_id, coverage, {{ stable_hash('cast(position as string)') }} % {{ setting('folds') }} as fold from ranked
