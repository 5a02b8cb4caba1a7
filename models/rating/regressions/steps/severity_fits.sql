{%- set size = 'abs(claims.capped_cost) / claims.claims' %}
{%- set place = ['coverage', 'fit_cell_id', 'year', 'fold'] %}
{%- set amounts = ['total', 'squares', 'logs', 'squared_logs', 'large_claims', 'excess_cost'] %}

with costed as (
    select
        claims.coverage,
        claims.fit_cell_id,
        claims.year,
        folds.fold,
        claims.counts_here as is_counted,
        claims.capped_cost > 0 as is_positive,
        {{ exposure_bucket(size, 0.25) }} as bucket,
        {{ total('claims.claims') }} as claims,
        sum(claims.capped_cost) as total,
        sum(claims.capped_cost * claims.capped_cost / claims.claims) as squares,
        sum(claims.claims * ln({{ size }})) as logs,
        sum(claims.claims * power(ln({{ size }}), 2)) as squared_logs,
        cast(
            sum(case when claims.as_if_cost > claims.capped_cost then claims.claims else 0 end) as double
        ) as large_claims,
        sum(claims.as_if_cost - claims.capped_cost) as excess_cost
    from {{ ref('ratehouse', 'rated_claims') }} as claims
    inner join {{ ref('ratehouse', 'contract_folds') }} as folds
        on {{ same('claims', 'folds', ['contract_id', 'coverage']) }}
    where abs(claims.capped_cost) > 0.000001
    group by all
),

-- The other claims in the frequency cost nothing here: they are nil, or recovered, or their cost went to another
-- coverage.
nil as (
    select {{ listed(place) }}{{ total('claims') }} as claims
    from (
        select {{ listed(place) }}claim_count * risks as claims from {{ ref('ratehouse', 'count_histogram') }}
        where claim_count > 0
        union all
        select {{ listed(place) }}-claims as claims from costed
        where is_counted
    ) as counted
    group by {{ place | join(', ') }}
    having sum(claims) > 0
),

sums as (
    select {{ listed(place + amounts) }}is_counted, bucket, claims from costed
    union all
    select
        {{ listed(place) }}{% for amount in amounts %}0 as {{ amount }}, {% endfor %}true as is_counted, 0 as bucket,
        claims
    from nil
),

{{ call_fit(
    'severity', severity_factors(), {'sums': place[1:] + ['is_counted', 'bucket', 'claims'] + amounts},
    settings('severity_model')
) }}
