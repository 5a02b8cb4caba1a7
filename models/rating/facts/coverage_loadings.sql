with loadings as (
    select * from {{ assumption('loadings') }} as given
)

select
    coverages.coverage,
    {% for column in var('ratehouse_schema').assumptions.loadings.columns if column != 'coverage' -%}
    coalesce(own.{{ column }}, general.{{ column }}, 0) as {{ column }},
    {% endfor -%}
    own.coverage is not null or exists (select 1 from loadings where loadings.coverage is null) as is_loaded
from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
left join loadings as own on coverages.coverage = own.coverage
left join (select * from loadings where coverage is null) as general on true
