"""Checks of what a user passes: data, dates, options and sizes."""
