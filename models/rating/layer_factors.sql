select
    coverage,
    basis as layer,
    amount,
    frequency_factor,
    severity_factor,
    coalesce(frequency_factor * severity_factor, 0) as premium_factor,
    coalesce(note, case when severity_factor is null then 'no claim exceeds it' end) as note
from {{ ref('ratehouse', 'claim_size_results') }}
where kind = 'layer'
