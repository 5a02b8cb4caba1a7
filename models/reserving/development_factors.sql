select
    result.triangle,
    result.age,
    result.factor,
    result.to_ultimate,
    result.is_tail,
    result.average_factor,
    result.link_ratios,
    result.sigma,
    result.standard_error,
    result.r_squared,
    {{ note_columns(note_if('picked.reason is not null', 'picked_by_hand', reason='picked.reason'), 'result') }}
from {{ fitted_triangles('factors') }} as result
left join {{ assumption('selected_factors') }} as picked on {{ same('result', 'picked', ['triangle', 'age']) }}
