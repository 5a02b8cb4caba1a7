with factors as (
    {{ crossed_factors() }}
),

levels as (
    select *
    from ({{ by_factor(ref('ratehouse', 'cells'), ['coverage', 'cell_id'] + additive_measures()) }}) as every_level
    where factor in (select factors.factor from factors where factors.is_crossed)
),

others as (
    select coverage, cell_id, factor, level from levels
)

select
    levels.coverage,
    levels.factor,
    levels.level,
    others.factor as other_factor,
    others.level as other_level,
    {{ summed_measures() }}
from levels
inner join others on {{ same('levels', 'others', ['coverage', 'cell_id']) }} and levels.factor < others.factor
group by levels.coverage, levels.factor, levels.level, others.factor, others.level
