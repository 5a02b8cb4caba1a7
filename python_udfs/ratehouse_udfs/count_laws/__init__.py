"""Mixed Poisson laws of claim counts, without factors."""
