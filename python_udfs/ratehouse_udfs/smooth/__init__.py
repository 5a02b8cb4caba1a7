"""A tariff as a product of small tables: curves, categories, places and pairs, each shrunk as the data asks."""
