"""Certificates: directories of proofs, written by `write` and checked by `verify`."""
