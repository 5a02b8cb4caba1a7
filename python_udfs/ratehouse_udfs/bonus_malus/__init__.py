"""Bonus-malus: tables from a count law, and scales as Markov chains."""
