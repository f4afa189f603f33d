"""Builds formulas and never solves them."""
