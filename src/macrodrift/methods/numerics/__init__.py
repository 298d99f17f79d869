"""Linear algebra, derivatives, probability distributions and compilation, which every method builds on."""
