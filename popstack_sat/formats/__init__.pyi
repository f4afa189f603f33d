from . import (
    algebra as algebra,
    arrays_binary as arrays_binary,
    automaton_json as automaton_json,
    dimacs_reader as dimacs_reader,
    graphs as graphs,
    journal as journal,
    plan_text as plan_text,
    popstacks as popstacks,
    reports as reports,
)
