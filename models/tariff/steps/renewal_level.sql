{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set terms, target = ref('ratehouse', 'technical_terms'), setting_sql('target_change') %}

with priced as {{ inlined() }} (
    select * from ({{ price_vehicles(ref('ratehouse', 'renewing_risks'), terms) }}) as vehicles
    where {{ is_selected() }} or {{ target }} is not null
),

targets as (
    select
        terms.coverage, terms.basis, terms.target_change, terms.rate_level, totals.current_premium,
        case
            when terms.is_edited and coalesce(terms.basis, '') <> 'hold' then coalesce(totals.balance, 1) else 1
        end as edit_balance
    from {{ terms }} as terms
    left join (
        select
            coverage, {{ ratio('sum(pure_premium)', 'sum(selected_premium)') }} as balance,
            sum(current_premium) as current_premium
        from priced
        group by coverage
    ) as totals on terms.coverage = totals.coverage
),

-- Above its minimum, a group's commercial premium is a line in the level of the rates.
vehicles as (
    select
        {{ listed(['contract_id', 'coverage', 'minimum', 'current_premium'], 'priced') }}
        {{ ratio('priced.surcharged_premium * priced.safe_premium', 'priced.costed_premium') }}
        * targets.edit_balance as slope,
        {{ ratio('priced.surcharged_premium * priced.fixed_costs', 'priced.costed_premium') }} as fixed
    from priced
    inner join targets on priced.coverage = targets.coverage
    where
        (priced.commercial_premium is not null or targets.basis = 'hold')
        and ({{ target }} is not null or {{ any_row(terms, 'target_change is not null') }})
),

solved as {{ computed_once() }} (
    {{ call_udf(
        'rate_levels',
        {
            'targets': ['coverage', 'basis', 'target_change'],
            'vehicles': ['contract_id', 'coverage', 'slope', 'fixed', 'minimum', 'current_premium'],
        },
        options=settings('target_change', 'max_increase', 'max_decrease', 'limits_apply_to')
    ) }}
)

select
    solved.coverage,
    cast(targets.edit_balance as double) as edit_balance,
    solved.rate_level,
    solved.base_rate_factor,
    case
        when solved.coverage is not null then {{ first_note(
            {
                'target_without_indication': "targets.basis = 'indicated' and targets.target_change is null",
                'nothing_to_hold': 'targets.rate_level is null and coalesce(targets.current_premium, 0) <= 0',
                'level_without_premiums': 'solved.is_missed and solved.reached is null',
                'level_out_of_reach': 'solved.is_missed',
            },
            coverage='solved.coverage', target='targets.target_change', change='solved.reached'
        ) }}
        when solved.is_missed then {{ first_note(
            {
                'target_without_premiums': 'solved.reached is null',
                'no_free_coverage': 'book.free_coverages = 0',
                'target_too_high': 'solved.reached < ' ~ target,
                'target_too_low': 'true',
            },
            target=target, change='solved.reached'
        ) }}
    end as problem
from solved
cross join (select count(*) - count(basis) as free_coverages from {{ terms }}) as book
left join targets on solved.coverage = targets.coverage
