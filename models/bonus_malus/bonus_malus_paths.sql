with {{ scale_rows() }},

size as (
    select
        {% set shares = {'auto': 'least(1, ' ~ ratio(500000, 'sum(risks)') ~ ')', 'all': '1', 'none': '0'} -%}
        {{ shares[setting('scale_paths')] }} as share,
        sum(risks) as risks
    from {{ ref('ratehouse', 'coverage_years') }}
),

followed as (
    select
        contracts.contract_id,
        contracts.sample_key % cast(1 + floor(size.risks * size.share / 200000) as bigint) as part
    from {{ ref('ratehouse', 'contracts') }} as contracts
    cross join size
    where contracts.sample_key < 268435456 * size.share
),

years as (
    select
        risks.coverage,
        followed.part,
        risks.contract_id,
        coalesce(risks.vehicle_id, '') as vehicle_id,
        risks.year,
        {{ total('claims.claim_count - claims.faultless_count') }} as claim_count,
        {{ total('claims.shared_fault_count') }} as shared_fault_count,
        bool_or(risks.is_intensive_use) as is_intensive_use
    from {{ ref('ratehouse', 'risks') }} as risks
    inner join followed on risks.contract_id = followed.contract_id
    left join {{ ref('ratehouse', 'risk_claims') }} as claims on risks.risk_key = claims.risk_key
    where risks.exclusion is null and risks.exposure > 0
    group by all
),

result as (
    {{ call_udf(
        'scale_paths',
        with_scales(
            {'years': ['contract_id', 'vehicle_id', 'year', 'claim_count', 'shared_fault_count', 'is_intensive_use']}
        ),
        keys=['coverage', 'part'], shared=['levels', 'moves']
    ) }}
)

select
    contract_id, nullif(vehicle_id, '') as vehicle_id, coverage, scale, year, claim_count, level, relativity,
    next_level, next_relativity
from result
-- depends_on: {{ ref('ratehouse', 'scale_gate') }}
