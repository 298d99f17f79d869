"""The output gap, averaged over trend–cycle models."""
