"""The report: one HTML file, for a pricing committee."""
