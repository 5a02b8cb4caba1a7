-- The variance of the contracts' hidden risk, by moments. Without ids, a row is no contract.
with contracts as (
    select coverage, sum(claim_count) as claims, sum(expected_count) as expected
    from {{ ref('ratehouse', 'contract_expectations') }}
    where {{ 'contract_id' in policy_columns() }}
    group by coverage, contract_id
),

heterogeneities as (
    select
        coverage,
        greatest(
            {{ ratio('sum(power(claims - expected, 2) - claims)', 'sum(expected * expected)') }}, 0
        ) as heterogeneity
    from contracts
    group by coverage
),

sums as (
    select
        {{ listed(
            ['coverage', 'kind', 'factor', 'level', 'year']
            + checked_measures() | reject('in', ['shared_count', 'shared_cost']) | list,
            'sums'
        ) }}
        -- A contract's hidden risk is the same in every year, so it does not set the years apart.
        case when sums.kind = 'year' then sums.yearly_shared_count else sums.shared_count end as shared_count,
        sums.shared_cost
        * case
            when sums.kind = 'year'
                then coalesce({{ ratio('sums.yearly_shared_count', 'sums.shared_count') }}, 1) else 1
        end as shared_cost,
        cast(coalesce(heterogeneities.heterogeneity, 0) as double) as heterogeneity,
        greatest(
            {{ ratio('sum(sums.residual_squares) over whole', 'sum(sums.claim_squares) over whole') }}, 0.01
        ) as spread
    from {{ ref('ratehouse', 'price_check_sums') }} as sums
    left join heterogeneities on sums.coverage = heterogeneities.coverage
    window whole as (partition by sums.coverage, sums.factor)
)

{{ call_udf(
    'price_checks', {'sums': ['kind', 'level', 'year', 'heterogeneity', 'spread'] + checked_measures()},
    keys=['coverage', 'kind', 'factor']
) }}
