"""A warehouse, shown to people: its summary, report, figures and exports."""
