select
    coverage,
    principle,
    safety,
    mean * (1 + safety) as premium,
    principle = {{ setting_sql('premium_principle') }} as selected,
    note,
    note_code
from {{ rows_of('fitted_annual_loss', 'principles') }} as fitted
