from . import algebra as algebra
from . import arrays_binary as arrays_binary
from . import automaton_json as automaton_json
from . import graphs as graphs
from . import journal as journal
from . import plan_text as plan_text
from . import popstacks as popstacks
from . import reports as reports
