"""Linear algebra, derivatives, probability laws and compilation, which every method builds on."""
