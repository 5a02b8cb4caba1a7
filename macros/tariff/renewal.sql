{#
    Each priced contract, with the least and the most that it may pay at renewal. A limit wins over the minimum premium.
#}
{% macro renewal_limits() -%}
    (
        select *, least(greatest(floor_premium, minimum), cap_premium) as least_premium
        from (
            select
                prices.*,
                prices.vehicles * terms.minimum_premium as minimum,
                case
                    when prices.current_premium > 0
                        then prices.current_premium * (1 - {{ setting_sql('max_decrease') }})
                end as floor_premium,
                case
                    when prices.current_premium > 0
                        then prices.current_premium * (1 + {{ setting_sql('max_increase') }})
                end as cap_premium
            from {{ ref('ratehouse', 'contract_prices') }} as prices
            inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on prices.coverage = terms.coverage
        ) as limited
    )
{%- endmacro %}
