"""Pure formulas on SI numbers."""
