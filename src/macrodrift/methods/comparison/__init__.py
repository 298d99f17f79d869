"""Forecasts made from the past alone, and tests of which is better."""
