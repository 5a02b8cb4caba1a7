"""`make bench` runs these, and writes docs/benchmarks.md."""
