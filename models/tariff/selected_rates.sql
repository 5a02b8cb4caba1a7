with rates as (
    select coverage, term, {{ listed(side_columns()) }}exposure, relativity, technical_relativity, reason
    from {{ selected_rows('rates') }} as rates
    union all
    select
        coverage, term, {{ listed(side_columns()) }}exposure, relativity, relativity as technical_relativity,
        null as reason
    from {{ ref('ratehouse', 'rate_tables') }}
    where term = '{{ cell_term() }}'
    union all
    select
        terms.coverage,
        'base' as term,
        {{ sides_of(position=1) }}
        bases.exposure,
        technical.technical_base * terms.edit_balance * terms.rate_level as relativity,
        technical.technical_base as technical_relativity,
        null as reason
    from {{ ref('ratehouse', 'tariff_terms') }} as terms
    inner join {{ ref('ratehouse', 'technical_terms') }} as technical on terms.coverage = technical.coverage
    inner join {{ ref('ratehouse', 'rate_tables') }} as bases
        on terms.coverage = bases.coverage and bases.factor is null and bases.target = 'frequency'
)

select rates.* from rates
inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on rates.coverage = terms.coverage
where terms.base_premium * terms.rate_level is not null
