{%- set controls, numbers = control_factors(), range(1, tariff_factors() | length + 1) | list %}
{%- set rates = '(select * from ' ~ ref('ratehouse', 'selected_rates') ~ " where term <> '" ~ cell_term() ~ "')" %}
{%- set matched = matched_rows('profiles', 'renewal_id', rates, '(' ~ tariff_lookup() ~ ')', numbers) %}

with prices as (
    select
        renewal_id, sum(vehicles) as vehicles, sum(selected_premium) as premium,
        sum(prior_selected_premium) as prior_premium
    from ({{ price_vehicles(ref('ratehouse', 'renewing_risks'), ref('ratehouse', 'tariff_terms')) }}) as priced
    where {{ controls | length > 0 }} and selected_premium > 0
    group by renewal_id
),

profiles as (
    select
        {% for n in numbers %}known.level_{{ n }}, given.value_{{ n }}, {% endfor %}
        known.coverage,
        prices.*
    from prices
    inner join {{ ref('ratehouse', 'renewal_profiles') }} as known on prices.renewal_id = known.renewal_id
    inner join {{ ref('ratehouse', 'renewal_values') }} as given on prices.renewal_id = given.renewal_id
),

-- Each price with one term taken out.
terms as (
    select renewal_id, 'experience rating' as term, prior_premium as premium_without from profiles
    {% if controls -%}
    union all
    select matched.renewal_id, matched.term, prices.premium / matched.relativity as premium_without
    from ({{ matched }}) as matched
    inner join prices on matched.renewal_id = prices.renewal_id
    {%- endif %}
),

sums as (
    select
        controls.coverage, controls.factor, controls.level, terms.term,
        sum(controls.vehicles) as vehicles, sum(controls.premium) as premium,
        sum(terms.premium_without) as premium_without
    from ({{ by_factor('profiles', ['renewal_id', 'coverage', 'vehicles', 'premium']) }}) as controls
    inner join terms on controls.renewal_id = terms.renewal_id
    where controls.factor in ({% for factor in controls %}{{ text_literal(factor) }}, {% endfor %}'')
    group by controls.coverage, controls.factor, controls.level, terms.term
),

ratios as (
    select
        *,
        premium / vehicles / (sum(premium) over book / sum(vehicles) over book) as price_ratio,
        premium_without / vehicles / (sum(premium_without) over book / sum(vehicles) over book) as ratio_without
    from sums
    window book as (partition by coverage, factor, term)
)

select
    coverage,
    factor,
    level,
    term,
    vehicles,
    premium / vehicles as average_premium,
    price_ratio,
    ratio_without,
    round(price_ratio / ratio_without - 1, 12) as proxy_effect
from ratios
