"""The paper's objects as immutable values. Nothing here uses a solver."""
