from . import (
    ascents as ascents,
    avoid as avoid,
    avoid_kernel as avoid_kernel,
    dfa as dfa,
    limbs as limbs,
    minimise_kernel as minimise_kernel,
    ranking as ranking,
    scan as scan,
    two_copies as two_copies,
    two_copies_kernel as two_copies_kernel,
    walks as walks,
)
