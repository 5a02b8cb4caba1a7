"""A warehouse's tables, for other tools. Every export is whole, or leaves its target as it was."""
