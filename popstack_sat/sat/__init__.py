"""Runs solvers: catalog search, validation, counting and proofs."""
