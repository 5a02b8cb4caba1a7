{{ config(enabled=is_monitoring()) }}
{%- set key = ['contract_id', 'coverage', 'year'] %}
{%- set shares = ['count_share', 'cost_share', 'ultimate_count_share', 'ultimate_cost_share'] %}
{#- Without ids, a contract is a row's number, which says nothing of the tariff's contract of that number. #}
{%- set has_ids = 'contract_id' in columns_of(input_query('policies')) %}

with claims as (
    select
        {{ listed(key) }}risk_id,
        {{ total('claim_count') }} as claim_count,
        sum(capped_cost) as capped_cost,
        sum(excess_cost) as excess_cost
    from {{ ref('ratehouse', 'monitored_claims') }}
    group by {{ listed(key) }}risk_id
),

shares as (
    select {% for share in shares %}sum({{ share }}) as {{ share }}, {% endfor %}{{ key | join(', ') }}
    from {{ ref('ratehouse', 'reported_shares') }}
    group by {{ key | join(', ') }}
),

risks as (
    select
        {{ listed(key + ['exposure', 'earned_premium'], 'risks') }}
        profiles.profile_id,
        years.price_level,
        {% for share in shares %}coalesce(shares.{{ share }}, 1) as {{ share }}, {% endfor %}
        case when book.has_claims then coalesce(claims.claim_count, 0) end as claim_count,
        case when book.has_amounts then coalesce(claims.capped_cost, 0) end as capped_cost,
        case when book.has_amounts then coalesce(claims.excess_cost, 0) end as excess_cost,
        {% for tariff in tariff_names() -%}
        {{ has_ids }}
        and make_date(cast(risks.year as int), 12, 31)
        > {{ tariff_valuation(tariff) }} as follows_{{ tariff }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'risks') }} as risks
    cross join {{ ref('ratehouse', 'book') }} as book
    inner join {{ ref('ratehouse', 'monitored_years') }} as years on {{ same('risks', 'years', ['coverage', 'year']) }}
    inner join {{ ref('ratehouse', 'monitored_profiles') }} as profiles
        on {{ same('risks', 'profiles', ['coverage'] + level_columns()) }}
    left join shares on {{ same('risks', 'shares', key) }}
    left join claims on {{ same('risks', 'claims', key + ['risk_id']) }}
    where risks.exclusion is null
),

-- A contract's experience coefficient holds only after the experience that it came from.
rated as (
    select
        risks.*,
        {% for tariff in tariff_names() -%}
        risks.exposure * {{ tariff }}.frequency
        * coalesce({{ ratio(tariff ~ '_own.frequency', tariff ~ '_own.prior_frequency') }}, 1) as {{ tariff }}_count,
        risks.exposure * {{ tariff }}.capped_premium * coalesce({{ tariff }}_own.coefficient, 1)
        * risks.price_level as {{ tariff }}_cost,
        {% endfor -%}
        monitored_tariff.frequency as prior_frequency,
        monitored_tariff.selection
        {%- if tariff_has('selected_premium', 'tariff_contracts') %}
        * coalesce(monitored_tariff_own.selected_coefficient / monitored_tariff_own.coefficient, 1)
        {%- endif %} as selection,
        monitored_tariff_own.contract_id is not null as has_history
    from risks
    {% for tariff in tariff_names() -%}
    left join {{ ref('ratehouse', 'monitored_rates') }} as {{ tariff }}
        on risks.profile_id = {{ tariff }}.profile_id and {{ tariff }}.tariff = '{{ tariff }}'
    left join {{ tariff_table('tariff_contracts', tariff) }} as {{ tariff }}_own
        on {{ same('risks', tariff ~ '_own', ['contract_id', 'coverage']) }} and risks.follows_{{ tariff }}
    {% endfor %}
)

select
    {{ listed(
        key
        + [
            'profile_id', 'has_history', 'exposure', 'earned_premium', 'claim_count', 'capped_cost', 'excess_cost',
            'count_share', 'cost_share'
        ]
    ) }}
    exposure * prior_frequency * count_share as prior_expected_count,
    monitored_tariff_count * count_share as expected_count,
    monitored_tariff_count * ultimate_count_share as expected_ultimate_count,
    monitored_tariff_count as unseasoned_count,
    monitored_tariff_cost * cost_share as expected_cost,
    monitored_tariff_cost * ultimate_cost_share as expected_ultimate_cost,
    monitored_tariff_cost as unseasoned_cost,
    monitored_tariff_cost * cost_share * selection as selected_cost,
    claim_count
    * {{ ratio('monitored_tariff_cost * cost_share', 'monitored_tariff_count * count_share') }} as cost_of_count,
    {% for measure in ['count', 'cost'] -%}
    {% if 'second_tariff' in tariff_names() -%}
    second_tariff_{{ measure }} * {{ measure }}_share
    {%- else -%}
    cast(null as double)
    {%- endif %} as second_{{ measure }}{{ ',' if not loop.last }}
    {% endfor %}
from rated
