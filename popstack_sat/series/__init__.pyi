from . import everything as everything
from . import growth as growth
from . import kernels as kernels
from . import recurrence as recurrence
from . import symbolic as symbolic
from . import terms as terms
