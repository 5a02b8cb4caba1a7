with given as (
    select coverage, factor, level as value, round(sum(exposure), 6) as exposure
    from ({{ by_factor(ref('ratehouse', 'risk_profiles'), ['coverage', 'exposure']) }}) as profiles
    group by coverage, factor, level
),

parsed as (
    select *, {{ parse_text('value', 'number') }} as raw_number from given
)

select coverage, factor, value, exposure, raw_number, {{ without_noise('raw_number') }} as number from parsed
