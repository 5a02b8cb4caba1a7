{%- set lacking = prior_values('met') %}

with given as (
    select coverage, factor, level as value, round(sum(exposure), 6) as exposure
    from ({{ by_factor(ref('ratehouse', 'risk_profiles'), ['coverage', 'exposure']) }}) as profiles
    group by coverage, factor, level
),

met as (
    select *, {{ parse_text('value', 'number') }} as number from given
),

parsed as (
    select coverage, factor, value, exposure, number as raw_number from met
    {% if has_rows('prior_rates') -%}
    union all
    select distinct coverage, factor, value, 0 as exposure, {{ parse_text('value', 'number') }} as raw_number
    from ({{ lacking }}) as lacking
    {%- endif %}
)

select coverage, factor, value, exposure, raw_number, {{ without_noise('raw_number') }} as number from parsed
