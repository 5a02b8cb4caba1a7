{%- set columns = side_columns(false) | list %}

with current_levels as (
    select
        coverage, factor, level, relativity,
        min(band_start) as band_start,
        bool_or(bool_or(is_found_band)) over (partition by coverage, factor) as has_found_bands,
        {% for column, end in {'lower_bound': 'min', 'upper_bound': 'max'}.items() -%}
        case when count({{ column }}) = count(*) then {{ end }}({{ column }}) end as {{ column }}
        {{- ',' if not loop.last }}
        {% endfor %}
    from {{ current_relativities() }} as given
    group by coverage, factor, level, relativity
),

current_rows as (
    select
        coverage, factor, level, relativity,
        case
            when not has_found_bands then lower_bound when lag(band_start) over bands is not null then band_start
        end as lower_bound,
        case when has_found_bands then lead(band_start) over bands else upper_bound end as upper_bound
    from current_levels
    window bands as (partition by coverage, factor, band_start is null order by band_start)
    union all
    select coverage, null as factor, null as level, relativity, null as lower_bound, null as upper_bound
    from {{ assumption('current_tariff') }} as given
    where factor = 'intercept'
),

given_rows as (
    select
        coverage, 'current_tariff' as source, 'premium' as target,
        {{ sides_of(false, factor='factor', level='level', lower_bound='lower_bound', upper_bound='upper_bound') }}
        cast(null as double) as exposure, relativity
    from current_rows
    where relativity is not null
    union all
    select
        coverage, 'prior_rates' as source, coalesce(target, 'premium') as target,
        case when level is not null then factor end as factor, {{ listed(columns[1:]) }}exposure, relativity
    from {{ assumption('prior_rates') }} as given
    where coverage in (select known.coverage from {{ ref('ratehouse', 'coverage_years') }} as known)
    union all
    select coverage, 'premiums' as source, 'premium' as target, {{ listed(columns) }}exposure, relativity
    from {{ rows_of('premium_fits', 'rates') }} as recovered
),

ranked as (
    select
        *,
        case
            when target in ('{{ targets() | join("', '") }}') then 1
            when source = 'prior_rates' then case when target = 'selected' then 2 else 3 end
            when source = {{ setting_sql('start_from') }} then 4
        end as start_rank,
        case
            when source = 'current_tariff' then 1
            when source = 'premiums' then 5
            else case target when 'selected' then 2 when 'premium' then 3 else 4 end
        end as current_rank
    from given_rows
)

select
    ranked.coverage,
    ranked.source,
    ranked.target,
    {{ row_term() }} as term,
    {{ listed(columns + ['exposure', 'relativity'], 'ranked') }}
    coalesce(ranked.start_rank = min(ranked.start_rank) over (partition by ranked.coverage), false) as is_start,
    ranked.current_rank = min(ranked.current_rank) over (partition by ranked.coverage) as is_current,
    fits.unexplained_share,
    fits.mean_miss
from ranked
left join {{ rows_of('premium_fits', 'fit') }} as fits
    on ranked.coverage = fits.coverage and ranked.source = 'premiums' and ranked.factor is null
