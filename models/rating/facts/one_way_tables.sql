with by_size as (
    select years.coverage, years.segment, contracts.fleet_size_band, {{ summed_measures() }}
    from {{ ref('ratehouse', 'contract_cells') }} as years
    inner join (select contract_id, fleet_size_band from {{ ref('ratehouse', 'contracts') }}) as contracts
        on years.contract_id = contracts.contract_id
    group by years.coverage, years.segment, contracts.fleet_size_band
),

cuts as (
    select coverage, {{ listed(additive_measures()) }}'factor' as cut, factor, level
    from ({{ by_factor(ref('ratehouse', 'cells'), ['coverage'] + additive_measures()) }}) as levels
    {% for cut, level, relation in [
        ('year', 'cast(year as string)', ref('ratehouse', 'cell_years')), ('segment', 'segment', 'by_size'),
        ('fleet_size', 'fleet_size_band', 'by_size')
    ] -%}
    union all
    select coverage, {{ listed(additive_measures()) }}'{{ cut }}' as cut, '{{ cut }}' as factor, {{ level }} as level
    from {{ relation }}
    {% endfor %}
),

totals as (
    select coverage, cut, factor, level, {{ summed_measures() }}
    from cuts
    group by coverage, cut, factor, level
)

select
    {{ listed(['coverage', 'cut', 'factor', 'level'], 'totals') }}
    {{ described_measures() }}
from totals
inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on totals.coverage = loadings.coverage
