from . import cluster as cluster
from . import locks as locks
from . import long_numerals as long_numerals
from . import machine as machine
from . import meter as meter
from . import notebook_screen as notebook_screen
from . import pool as pool
