"""The figure style and the shared charts. No number depends on this package."""
