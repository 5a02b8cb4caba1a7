{{ config(materialized=derived(), tags='derived') }}

select
    contract_id,
    count(*) as coverages,
    sum(current_premium) as current_premium,
    sum(technical_premium) as technical_premium,
    sum(coalesce(commercial_premium, renewal_premium)) as commercial_premium,
    sum(renewal_premium) as renewal_premium,
    case when sum(current_premium) > 0 then sum(renewal_premium) / sum(current_premium) - 1 end as renewal_change,
    coalesce(min(case when renewal_limit = 'max_increase' then renewal_limit end), min(renewal_limit)) as renewal_limit
from {{ stored('tariff_contracts') }}
where renewal_premium is not null
group by contract_id
