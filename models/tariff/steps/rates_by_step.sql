{{ tariff_rates() }}
