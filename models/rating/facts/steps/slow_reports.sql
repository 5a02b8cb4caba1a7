-- One pattern of late reports develops every level. A level that reports at another speed is then off in the last year.
with claims as (
    select
        claims.coverage,
        risks.cell_id,
        count(*) as claims,
        count(*) filter (
            where {{ month_number('claims.report_date') }} - 12 * claims.occurrence_year >= month(book.valuation_date)
        ) as late
    from {{ ref('ratehouse', 'claim_costs') }} as claims
    cross join {{ ref('ratehouse', 'book') }} as book
    inner join {{ ref('ratehouse', 'rated_risks') }} as risks
        on {{ same('claims', 'risks', ['contract_id', 'coverage', 'risk_id']) }} and claims.occurrence_year = risks.year
    -- Earlier years show what was still unreported when they were as old as the last one is now.
    where
        claims.fate = 'used' and claims.report_date is not null and claims.occurrence_year < book.valuation_year
        and coalesce(month(claims.occurrence_date), 1) <= month(book.valuation_date)
        and {{ any_row(
            ref('ratehouse', 'claim_costs'),
            'year(report_date) > occurrence_year or month(report_date) > month(occurrence_date)'
        ) }}
    group by claims.coverage, risks.cell_id
),

last_years as (
    select years.coverage, years.cell_id, years.exposure
    from {{ ref('ratehouse', 'cell_years') }} as years
    inner join {{ ref('ratehouse', 'book') }} as book on years.year = book.valuation_year
),

cells as (
    select
        {{ listed(level_columns() + ['coverage', 'exposure'], 'cells') }}
        coalesce(last_years.exposure, 0) as last_exposure,
        coalesce(claims.claims, 0) as claims,
        coalesce(claims.late, 0) as late
    from {{ ref('ratehouse', 'cells') }} as cells
    left join claims on {{ same('cells', 'claims', ['coverage', 'cell_id']) }}
    left join last_years on {{ same('cells', 'last_years', ['coverage', 'cell_id']) }}
    where cells.coverage in (select slow.coverage from claims as slow where slow.late > 0)
),

sums as (
    select
        coverage, factor, level, sum(claims) as claims, sum(late) as late,
        {{ ratio('sum(last_exposure)', 'sum(exposure)') }} as last_share
    from ({{ by_factor('cells', ['coverage', 'exposure', 'last_exposure', 'claims', 'late']) }}) as by_level
    group by coverage, factor, level
),

levels as (
    select
        coverage, factor, level, claims, last_share,
        late / claims as own,
        sum(late) over whole / sum(claims) over whole as usual,
        1 - claims / sum(claims) over whole as others,
        count(*) over () as comparisons
    from sums
    where claims > 0
    window whole as (partition by coverage, factor)
),

judged as (
    select
        *,
        last_share * {{ ratio('usual - own', '1 - usual * last_share') }} as bias,
        {{ ratio('own - usual', 'sqrt(greatest(usual * (1 - usual), own * (1 - own)) * others / claims)') }} as z
    from levels
)

select {{ note(
    'reporting_speeds', coverage='coverage', factor='factor', level='level', is_later='own > usual', own='own',
    usual='usual', bias='abs(bias)'
) }} as note
from judged
where abs(bias) >= 0.02 and claims >= 30 and comparisons * {{ two_sided_p('z') }} < 0.01
