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
        fates.input,
        fates.row_number,
        fates.note,
        row_number() over (
            partition by fates.input order by fates.code = 'spoiled_triangle', fates.row_number
        ) as position
    from {{ ref('ratehouse', 'row_fates') }} as fates
    inner join failing on fates.input = failing.input
    where fates.fate = 'rejected'
)

select {{ note(
    'too_many_rejected', input='input', share='share', measure='measure', rows='row_count',
    limit=setting_sql('max_rejected_share'), enough='ceil(share * 100) / 100'
) }} as problem
from failing
union all
select
    {{ note(
        'rejected_for', input='input', rows='row_count', amount='coalesce(amount, 0)', reason='reason'
    ) }} as problem
from {{ ref('ratehouse', 'rejection_reasons') }}
where fate = 'rejected' and input in (select failing.input from failing)
union all
select {{ note('faulty_row', input='input', row='row_number', reason='note') }} as problem from examples
where position <= 4
union all
select note as problem from {{ ref('ratehouse', 'rejection_shares') }}
where exists (select 1 from failing where failing.input = 'claims')
union all
select note as problem from {{ ref('ratehouse', 'id_mismatches') }}
where exists (select 1 from failing)
union all
select {{ note('no_usable_row', input='input') }} as problem from {{ ref('ratehouse', 'reconciliation') }}
where measure = 'rows' and used = 0 and input in ('policies', 'triangles')
union all
select {{ note('differing_rows', row='min(row_number)', reason='min_by(reason, row_number)') }} as problem
from {{ ref('ratehouse', 'checked_claims') }}
where is_other_amount and {{ setting('claim_rows') == 'claims' }}
having count(*) > 0
union all
{{ notes_where('shapes', {
    'payments_in_snapshots': 'has_snapshots and ' ~ (setting('claim_rows') == 'payments'),
    'movements_twice': 'has_histories and ' ~ (true if var('movements', none) else false),
    'claims_on_transactions': 'has_transactions and claims_on_rows',
}, 'problem') }}
-- Whatever part is built, a user can read what was rejected.
-- depends_on: {{ ref('ratehouse', 'rejected_rows') }}
