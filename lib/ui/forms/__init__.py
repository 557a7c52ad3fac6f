"""Widgets for a tab's settings, and forms that change the work itself."""
