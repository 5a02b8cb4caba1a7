select
    risks.coverage,
    risks.year,
    least(make_date(cast(risks.year as int), 12, 31), book.valuation_date) as counted_on,
    sum(
        case
            when risks.last_day = least(make_date(cast(risks.year as int), 12, 31), book.valuation_date)
                then risks.vehicles else 0
        end
    ) as vehicles
from {{ ref('ratehouse', 'risks') }} as risks
cross join {{ ref('ratehouse', 'book') }} as book
where risks.exclusion is null
group by risks.coverage, risks.year, book.valuation_date
