with changes as (
    select coverage, edit, term, {{ listed(side_columns()) }}multiplier from {{ selected_rows('changes') }} as changes
    union all
    select
        matches.coverage, matches.edit, matches.term, {{ sides_of() }}null as multiplier
    from {{ rows_of('fitted_selection', 'matches') }} as matches
    inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on matches.coverage = terms.coverage
    where matches.term = 'experience rating' and terms.adds_loadings = 1
)

select
    changes.coverage,
    changes.edit,
    edits.action,
    edits.value,
    changes.term,
    {{ listed(side_columns(), 'changes') }}
    changes.multiplier,
    edits.reason
from changes
inner join {{ assumption('tariff_edits') }} as edits on changes.edit = edits.row_number
