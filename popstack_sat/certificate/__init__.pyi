from . import dialects as dialects
from . import dratify as dratify
from . import verify as verify
from . import write as write
