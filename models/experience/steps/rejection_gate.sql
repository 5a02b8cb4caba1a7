{{ config(post_hook="{{ refuse_problems(this) }}") }}

with failing as (
    select
        input,
        max(rejected_share) as share,
        max_by(measure, {{ ranking(['rejected_share', 'measure']) }}) as measure,
        max(case when measure = 'rows' then rejected end) as row_count
    from {{ ref('ratehouse', 'reconciliation') }}
    group by input
    having max(rejected_share) > {{ setting_sql('max_rejected_share') }}
),

shapes as (
    select book.claims_on_rows, claims.has_snapshots, claims.has_histories, policies.has_transactions
    from {{ ref('ratehouse', 'book') }} as book
    cross join {{ ref('ratehouse', 'claim_conventions') }} as claims
    cross join {{ ref('ratehouse', 'policy_conventions') }} as policies
),

examples as (
    select
        rejected.input,
        rejected.row_number,
        rejected.reason,
        row_number() over (partition by rejected.input order by rejected.reason like 'triangle: another%', rejected.row_number) as position
    from {{ ref('ratehouse', 'rejected_rows') }} as rejected
    inner join failing on rejected.input = failing.input
)

select
    input || ': ' || {{ percent('share') }} || ' of its ' || measure || ' rejected, in ' || {{ counted('row_count', 'row') }}
    || ', over max_rejected_share (' || {{ percent(setting_sql('max_rejected_share')) }} || '). Mend the rows, or raise it with --set max_rejected_share='
    || cast(cast(ceil(share * 100) / 100 as decimal(3, 2)) as string) || ' and read rejected_rows.' as problem
from failing
union all
select
    reasons.input || ': ' || {{ counted('reasons.row_count', 'row') }} || ' (amount ' || {{ whole('coalesce(reasons.amount, 0)') }}
    || ') with ' || reasons.reason as problem
from {{ ref('ratehouse', 'rejection_reasons') }} as reasons
inner join failing on reasons.input = failing.input
where reasons.fate = 'rejected'
union all
select input || ', row ' || cast(row_number as string) || ', ' || reason as problem
from examples
where position <= 4
union all
select message as problem from {{ ref('ratehouse', 'rejection_shares') }}
where exists (select 1 from failing where failing.input = 'claims')
union all
select message as problem from {{ ref('ratehouse', 'id_mismatches') }}
where exists (select 1 from failing)
union all
select input || ': has no row on or before the valuation date that is not excluded or rejected' as problem
from {{ ref('ratehouse', 'reconciliation') }}
where measure = 'rows' and used = 0 and input in ('policies', 'triangles')
union all
select
    'claims, row ' || cast(min(row_number) as string) || ', ' || min_by(reason, row_number) || '. Rows of one claim that differ are not duplicates. '
    || 'If each row is a payment, add --set claim_rows=payments. If they show the claim on several dates, give those in snapshot_date. '
    || 'To keep only the dearest row of each claim, add --set claim_rows=dearest.' as problem
from {{ ref('ratehouse', 'checked_claims') }}
where is_other_amount and {{ setting('claim_rows') == 'claims' }}
having count(*) > 0
{% for problem, condition in [
    ('claims: has snapshot_date, and claim_rows=payments would add its snapshots up. Drop the setting, or rename the column.', 'has_snapshots and ' ~ (setting('claim_rows') == 'payments')),
    ('movements: a loss run or a list of payments gives the movements already, so these would count twice. Leave them out.', 'has_histories and ' ~ (true if var('movements', none) else false)),
    ('policies: transactions cannot carry claim_count, since a row may hold no day of its own. Give the claims as an input.', 'has_transactions and claims_on_rows'),
] -%}
union all
select '{{ problem }}' as problem
from shapes
where {{ condition }}
{% endfor %}
