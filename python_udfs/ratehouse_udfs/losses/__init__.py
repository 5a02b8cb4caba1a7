"""The law of the cost of one claim. Costs are positive, and sorted upward."""
