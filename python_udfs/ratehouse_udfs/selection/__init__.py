"""From the technical tariff to the one that is sold: edits, and the level of the rates."""
