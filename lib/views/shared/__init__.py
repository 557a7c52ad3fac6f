"""What every page is built from, and the tabs that they all have."""
