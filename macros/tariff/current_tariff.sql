{#
    The relativity that current_tariff gives each piece of a factor that it names, or NULL if it has none.
    Its rows for a factor name bands if they all can, and otherwise levels.
#}
{% macro current_relativities() -%}
    (
        select
            named.coverage,
            named.factor,
            pieces.piece,
            case when named.has_bands then pieces.band else pieces.level end as level,
            named.has_bands and pieces.band <> pieces.level and pieces.band_start is not null as is_found_band,
            {{ listed(['band_start', 'lower_bound', 'upper_bound'], 'pieces') }}
            given.relativity
        from (
            select given.coverage, given.factor, count(bands.band) = count(*) as has_bands
            from {{ assumption('current_tariff') }} as given
            left join (select distinct factor, band from {{ ref('ratehouse', 'level_pieces') }}) as bands
                on given.factor = bands.factor and given.level = bands.band
            group by given.coverage, given.factor
        ) as named
        inner join {{ ref('ratehouse', 'level_pieces') }} as pieces on named.factor = pieces.factor
        left join {{ assumption('current_tariff') }} as given
            on
                {{ same('named', 'given', ['coverage', 'factor']) }}
                and given.level = case when named.has_bands then pieces.band else pieces.level end
    )
{%- endmacro %}
