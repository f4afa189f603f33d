from . import everything as everything
from . import growth as growth
from . import horner as horner
from . import recurrence as recurrence
from . import symbolic as symbolic
from . import terms as terms
from . import walk_kernel as walk_kernel
