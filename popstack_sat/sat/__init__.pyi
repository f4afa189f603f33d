from . import (
    counting as counting,
    ganak as ganak,
    paper_search as paper_search,
    pruning as pruning,
    search as search,
    solvers as solvers,
    validation as validation,
)
