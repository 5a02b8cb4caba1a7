{#
    Risk-years, with the exposure and premium of a row that carries its own claims all in the year of those claims.
    Its other years stay, with none, since the vehicle was in force then.
#}
{% macro in_home_years(risks, key, held) -%}
    {% set situations, book = ref('ratehouse', 'situation_years'), ref('ratehouse', 'book') -%}
    {% if not (has_dated_row_claims() and any_row(book, 'claims_on_rows')) -%}
    select * from {{ risks }}
    {%- else -%}
    select
        {{ listed(
            key + ['vehicle_id'] + held + ['is_intensive_use', 'last_day', 'vehicles', 'annual_premium', 'surcharge'],
            'risks'
        ) }}
        coalesce(moved.exposure, 0) as exposure,
        coalesce(moved.earned_premium, 0 * risks.earned_premium) as earned_premium,
        risks.row_number
    from {{ risks }} as risks
    left join (
        select
            risks.risk_id, homes.home_year as year, sum(risks.exposure) as exposure,
            sum(risks.earned_premium) as earned_premium
        from {{ risks }} as risks
        inner join (
            select risk_id, year, min(home_year) as home_year from {{ situations }} group by risk_id, year
        ) as homes
            on {{ same('risks', 'homes', ['risk_id', 'year']) }}
        group by risks.risk_id, homes.home_year
    ) as moved on {{ same('risks', 'moved', ['risk_id', 'year']) }}
    {%- endif %}
{%- endmacro %}
