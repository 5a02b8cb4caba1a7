{{ config(post_hook="{{ refuse_problems(this) }}") }}

with coverages as (
    select
        targets.coverage,
        coalesce(targets.basis = 'hold', false) as is_held,
        targets.coverage in (
            select given.coverage from {{ ref('ratehouse', 'rates_in_force') }} as given
        ) as has_tariff
    from {{ coverage_targets() }} as targets
    semi join {{ ref('ratehouse', 'fitted_selection') }} as fits on targets.coverage = fits.coverage
),

terms as (
    select distinct coverage, term, factor, second_factor from {{ selected_rows('rates') }} as rates
    where coverage in (select coverages.coverage from coverages where not coverages.is_held)
),

-- Each edit that matches nothing, with what is known of the coverages that it could have applied to.
unmatched as (
    select
        {{ listed(['row_number', 'action', 'coverage', 'term'], 'edits') }}
        concat_ws(' to ', edits.from_level, edits.to_level) as levels,
        count(coverages.coverage) as coverages,
        bool_and(coverages.is_held) as is_held,
        bool_or(coverages.has_tariff and not coverages.is_held) as has_tariff,
        bool_or(edits.term in (terms.term, terms.second_factor || ':' || terms.factor)) as has_term,
        {{ joined_texts('terms.term') }} as known_terms
    from {{ assumption('tariff_edits') }} as edits
    anti join {{ rows_of('fitted_selection', 'matches') }} as matches on edits.row_number = matches.edit
    left join coverages on coverages.coverage = coalesce(edits.coverage, coverages.coverage)
    left join terms on coverages.coverage = terms.coverage
    group by all
)

select
    case
        when unmatched.coverages = 0 then {{ note(
            'edit_of_no_coverage', row='unmatched.row_number', coverage="coalesce(unmatched.coverage, '')",
            known="coalesce(nullif(priced.names, ''), 'none')"
        ) }}
        else {{ first_note(
            {
                'edit_of_held': 'unmatched.is_held and unmatched.coverage is not null',
                'limit_without_tariff': "unmatched.action = 'limit_change' and not unmatched.has_tariff",
                'edit_of_no_term': 'unmatched.has_term is not true',
                'edit_of_no_order': "unmatched.action = 'smooth'",
                'edit_of_no_level': 'true',
            },
            row='unmatched.row_number', coverage='unmatched.coverage', term="coalesce(unmatched.term, '')",
            levels='unmatched.levels', known="concat_ws(', ', nullif(unmatched.known_terms, ''), 'experience')"
        ) }}
    end as problem
from unmatched
cross join (select {{ joined_texts('coverage') }} as names from coverages) as priced
union all
select {{ note(
    'edit_against_direction', row='edit', factor='factor', direction='direction',
    pairs="coalesce(" ~ note_if('pairs is not null', 'with_pairs', pairs='pairs') ~ ", '')"
) }} as problem
from {{ rows_of('fitted_selection', 'reversals') }} as reversals
