from . import (
    closed_walks as closed_walks,
    everything as everything,
    growth as growth,
    horner as horner,
    recurrence as recurrence,
    symbolic as symbolic,
    terms as terms,
    walk_kernel as walk_kernel,
)
