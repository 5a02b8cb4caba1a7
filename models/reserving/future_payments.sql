with {{ payment_flows() }}

select
    flows.triangle,
    case when not flows.is_tail then flows.period_end end as period_end,
    flows.is_tail,
    sum(flows.amount) as amount,
    sum(flows.amount * discounts.discount_factor) as present_value
from flows
inner join discounts on flows.years = discounts.years
where not flows.is_tail or flows.amount <> 0
group by all
