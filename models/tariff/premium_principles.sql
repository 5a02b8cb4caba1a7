select
    coverage,
    principle,
    safety,
    mean * (1 + safety) as premium,
    principle = {{ setting_sql('premium_principle') }} as selected,
    note
from {{ ref('ratehouse', 'annual_loss_results') }}
where kind = 'principle'
