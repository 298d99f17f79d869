"""Seeded random streams, simulated distributions and the progress of long loops."""
