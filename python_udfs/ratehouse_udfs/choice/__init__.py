"""Which models a build can afford, and which of them sets the price."""
