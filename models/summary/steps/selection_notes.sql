{{ config(materialized='view') }}

select cast(null as string) as note where false

{% call(rates, fits, bases) when_built('rates_in_force', 'premium_fits', 'base_rates') %}
select {{ note('started_from', source='source', coverages=joined_texts('coverage')) }} as note from {{ rates }}
where is_start
group by source
union all
select {{ note('recovered_rates', coverage='coverage', share='unexplained_share', miss='mean_miss') }} as note
from {{ rates }}
where mean_miss is not null
union all
select {{ note('unconverged_recovery', coverage='coverage') }} as note from {{ rows_of('premium_fits', 'fit') }} as fits
where not converged
union all
select {{ note('no_start', coverages=joined_texts('coverage')) }} as note from {{ bases }}
where
    coverage not in (select started.coverage from {{ rates }} as started where started.is_start)
    and {{ any_row(rates, 'is_start') }}
having count(*) > 0
{% endcall %}

{% call(moves) when_built('rate_moves') %}
select {{ note('dropped_terms', terms=joined_texts('term')) }} as note
from (
    select term from {{ moves }}
    group by coverage, target, term
    having bool_and(status = 'dropped')
) as dropped
having count(*) > 0
union all
select {{ note('unstarted_levels', factor='factor', levels='count(distinct level)', example='min(level)') }} as note
from {{ moves }}
where status = 'new' and second_factor is null and exposure > 0
group by factor
{% endcall %}

{% call(values) when_built('renewal_values') %}
select {{ note('unaged_factor', factor='unaged_factor') }} as note from {{ values }}
where unaged_factor is not null
group by unaged_factor
{% endcall %}

{% call(fits, terms, totals) when_built('fitted_selection', 'tariff_terms', 'tariff_summary') %}
select {{ note(
    'undone_bound', row='undone.edit', coverage='undone.coverage', pair='undone.pair', relativity='undone.relativity',
    action='edits.action', value='edits.value'
) }} as note
from {{ rows_of('fitted_selection', 'undone') }} as undone
inner join {{ assumption('tariff_edits') }} as edits on undone.edit = edits.row_number
union all
select {{ first_note(
    {
        'unquoted_hold': "terms.basis = 'hold' and terms.rate_level is null",
        'quoted_hold': "terms.basis = 'hold'",
        'level_far_from_target': 'true',
    },
    coverage='terms.coverage', target='terms.target_change', change='totals.rate_change'
) }} as note
from {{ terms }} as terms
inner join {{ totals }} as totals on terms.coverage = totals.coverage
where terms.basis = 'hold' or abs(ln((1 + totals.rate_change) / (1 + terms.target_change))) > 0.1
{% endcall %}
