from . import dialects as dialects, dratify as dratify, verify as verify, write as write
