select
    {{ listed(['contract_id', 'coverage', 'segment'], 'prices') }}
    coalesce(prices.last_day >= book.valuation_date, false) as in_force,
    {{ listed(['vehicles', 'prior_frequency', 'z', 'coefficient', 'frequency'], 'prices') }}
    prices.vehicles * prices.frequency as expected_count,
    {{ listed(['prior_premium', 'pure_premium', 'commercial_premium', 'total_premium'], 'prices') }}
    case when book.has_premium then prices.current_premium end as current_premium,
    {{ listed(['renewal_premium', 'renewal_limit', 'prior_commercial_premium', 'selected_premium'], 'prices') }}
    prices.selected_coefficient,
    prices.technical_premium
from ({{ renewals() }}) as prices
cross join {{ ref('ratehouse', 'book') }} as book
