with terms as (
    select *, {{ term_name('factor', 'second_factor', 'third_factor') }} as term
    from {{ fitted('terms') }} as fitted_terms
)

select
    terms.coverage,
    terms.target,
    terms.term,
    cast(row_number() over (
        partition by terms.coverage, terms.target
        order by terms.spread = 0, round(terms.gain, 3) desc nulls last, terms.term asc
    ) as bigint) as rank,
    {{ listed(['kind', 'factor', 'second_factor', 'gain', 'gain_error', 'degrees_of_freedom', 'spread'], 'terms') }}
    fits.is_smooth and not terms.is_control as in_tariff,
    terms.note,
    terms.note_code,
    terms.third_factor
from terms
inner join {{ fitted('choice') }} as fits on {{ same('terms', 'fits', ['coverage', 'target']) }}
