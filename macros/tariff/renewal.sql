{#
    Each priced contract, with its `renewal_premium` and the `renewal_limit` that holds it. A limit wins over the
    minimum premium. A limit on the bill moves all the coverages that are not held by the same share.
#}
{% macro renewals() -%}
    {% set by_bill = setting('limits_apply_to') == 'contract' -%}
    {% set bill = ' over (partition by contract_id)' if by_bill else '' -%}
    {% set total = 'sum' if by_bill else '' -%}
    with aimed as (
        select
            prices.*,
            coalesce(terms.basis = 'hold' and prices.current_premium > 0, false) as stays,
            prices.commercial_premium * levels.base_rate_factor as aimed_premium,
            prices.vehicles * terms.minimum_premium * terms.adds_loadings + 0 * prices.commercial_premium as minimum
        from {{ ref('ratehouse', 'contract_prices') }} as prices
        inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on prices.coverage = terms.coverage
        inner join {{ ref('ratehouse', 'renewal_level') }} as levels on prices.coverage = levels.coverage
    ),

    bills as (
        select
            *,
            {{ total }}(case when stays then current_premium else 0 end){{ bill }} as held,
            {{ total }}(case when not stays then greatest(aimed_premium, minimum) end){{ bill }} as free,
            {{ total }}(
                case when current_premium > 0 and (stays or aimed_premium is not null) then current_premium end
            ){{ bill }} as today
        from aimed
    ),

    limited as (
        select
            *,
            today * (1 - {{ setting_sql('max_decrease') }}) - held as least_free,
            today * (1 + {{ setting_sql('max_increase') }}) - held as most_free
        from bills
    )

    select
        *,
        case
            when stays then current_premium
            when aimed_premium is not null then {{ clamped('free', 'least_free', 'most_free') }}
                {%- if by_bill %} * coalesce({{ ratio('greatest(aimed_premium, minimum)', 'free') }}, 0){% endif %}
        end as renewal_premium,
        case
            when stays or aimed_premium is null then null
            when free > most_free + 0.000001 then 'max_increase'
            when free < least_free - 0.000001 then 'max_decrease'
            when aimed_premium < minimum - 0.000001 then 'minimum_premium'
        end as renewal_limit
    from limited
{%- endmacro %}
