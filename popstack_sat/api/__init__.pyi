from . import arrays as arrays
from . import checking as checking
from . import counting as counting
from . import exports as exports
from . import program as program
from . import stages as stages
from .counting import PassDistribution as PassDistribution
