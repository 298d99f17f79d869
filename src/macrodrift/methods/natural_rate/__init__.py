"""Holston, Laubach and Williams' natural rate of interest."""
