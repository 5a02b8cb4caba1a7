-- A bonus class moves with last year's claims. Experience rating would then charge for those claims a second time.
with rated as (
    select coverage from {{ ref('ratehouse', 'tariff_contracts') }}
    group by coverage
    having max(coefficient) - min(coefficient) > 0.01
),

years as (
    select
        cells.contract_id, cells.coverage, cells.year, min(cells.cell_id) as cell_id,
        sum(cells.claim_count) > 0 as has_claims
    from {{ ref('ratehouse', 'contract_cells') }} as cells
    semi join rated on cells.coverage = rated.coverage
    semi join {{ ref('ratehouse', 'contracts') }} as contracts
        on
            cells.contract_id = contracts.contract_id and contracts.last_year > contracts.first_year
            and contracts.fleet_size < 1.5
    group by cells.contract_id, cells.coverage, cells.year
    having count(*) = 1
),

moves as (
    select earlier.coverage, earlier.has_claims, earlier.cell_id, later.cell_id as later_cell_id, count(*) as contracts
    from years as earlier
    inner join years as later
        on {{ same('earlier', 'later', ['contract_id', 'coverage']) }} and earlier.year + 1 = later.year
    group by all
),

by_level as (
    select
        moves.coverage,
        moves.has_claims,
        factors.factor,
        {{ level_of('earlier', 'factors.factor') }} as level,
        {{ level_of('later', 'factors.factor') }} as later_level,
        sum(moves.contracts) as contracts
    from moves
    inner join {{ ref('ratehouse', 'cells') }} as earlier on {{ same('moves', 'earlier', ['coverage', 'cell_id']) }}
    inner join {{ ref('ratehouse', 'cells') }} as later
        on moves.coverage = later.coverage and moves.later_cell_id = later.cell_id
    inner join (
        select distinct coverage, factor from {{ ref('ratehouse', 'rate_tables') }} where target = 'frequency'
    ) as factors
        on moves.coverage = factors.coverage
    group by all
),

rises as (
    select
        by_level.*,
        case
            when later.relativity > earlier.relativity * 1.001 then 1
            when later.relativity * 1.001 < earlier.relativity then -1
            else 0
        end as rise
    from by_level
    {% for name, level in {'earlier': 'level', 'later': 'later_level'}.items() -%}
    inner join {{ ref('ratehouse', 'relativities') }} as {{ name }}
        on
            {{ same('by_level', name, ['coverage', 'factor']) }} and by_level.{{ level }} = {{ name }}.level
            and {{ name }}.target = 'frequency'
    {% endfor %}
)

select coverage, factor
from rises
group by coverage, factor
having
    sum(case when has_claims then contracts end) >= 50
    and {{ ratio('sum(contracts * rise) filter (where has_claims)', 'sum(contracts) filter (where has_claims)') }}
    - {{ ratio('sum(contracts * rise) filter (where not has_claims)', 'sum(contracts) filter (where not has_claims)') }}
    > 0.4
