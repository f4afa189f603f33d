from . import avoid as avoid
from . import dfa as dfa
from . import ranking as ranking
from . import scan as scan
from . import walks as walks
