from . import counting as counting
from . import ganak as ganak
from . import paper_search as paper_search
from . import pruning as pruning
from . import search as search
from . import solvers as solvers
from . import validation as validation
