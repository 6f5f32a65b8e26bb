language automaton "Finite automaton" {
    description "States, and transitions that read one symbol each.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    joined(Area, Area) = connected by transition "is not connected to the rest of the automaton";
}

terminals {
    initial(Area, AttachPoint) { title "initial state"; shape circle; size 56 56; entry-arrow; }
    initial-final(Area, AttachPoint) {
        title "initial and final state"; shape circle; size 56 56; entry-arrow; double;
    }
    state(Area, AttachPoint) { shape circle; size 56 56; }
    final(Area, AttachPoint) { title "final state"; shape circle; size 56 56; double; }
    transition(Area, AttachPoint:2) { edge; head arrow; route curved; }
    group { frame; shape rounded; line dashed; }
}

set State = initial, initial-final, state, final;

non-terminals {
    Automaton "automaton";
    Initial(Area) "initial state";
    Part(Area);
}

rules {
    tiepoint x;
    link a, b;
    joined c;

    Automaton -> Initial(c) Part(c)* "An automaton has exactly one initial state.";

    Initial(x) -> {initial, initial-final}(x, *);

    Part(x) ->
        {state, final}(x, *)
      | transition(x, a, b) where some State(a), some State(b);
}

text {
    // A label lists symbols with commas between them. A blank one, λ and ε are the empty word.
    ReadsNothing -> "" | (any* ",")? space* ("λ" | "ε") space* ("," any*)?;
}

warnings {
    warning {state, final} reachable from {initial, initial-final} by transition
        "{symbol} cannot be reached from the initial state.";
    warning {final, initial-final} exists "There is no final state, so no word is accepted.";
    warning State unique "Another state is called \"{label}\".";
    info transition deterministic split ","
        "{symbol} goes to two states on one symbol, so the automaton is nondeterministic.";
    info transition not matches ReadsNothing
        "{symbol} reads the empty word, so the automaton is nondeterministic.";
}
