select
    classes.coverage,
    classes.class,
    classes.rule,
    sum(cells.exposure) as exposure,
    {{ ratio('sum(cells.ultimate_count)', 'sum(cells.exposure)') }} as frequency
from {{ ref('ratehouse', 'cell_classes') }} as classes
inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('classes', 'cells', ['coverage', 'cell_id']) }}
group by classes.coverage, classes.class, classes.rule
