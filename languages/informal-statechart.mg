language informal-statechart "Informal state diagram" {
    description "States and transitions with no rules, and labels in any form. Likely slips get a warning.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    state(AttachPoint) { container; shape rounded; size 120 56; }
    initial(AttachPoint) { title "initial state"; shape circle; size 22 22; fill solid; label below; }
    final(AttachPoint) {
        title "final state"; shape circle; size 28 28; fill solid; double; label below;
    }
    choice(AttachPoint) { shape diamond; size 36 36; label below; }
    fork(AttachPoint) { shape rectangle; size 80 8; fill solid; label below; }
    join(AttachPoint) { shape rectangle; size 80 8; fill solid; label below; }
    history(AttachPoint) { title "history state"; shape circle; size 30 30; mark "H"; label below; }
    region(AttachPoint) { container; shape rectangle; size 240 140; line dashed; fill none; label top; }
    anytime(AttachPoint) { title "any-time state"; shape rounded; size 120 56; line dashed; }
    transition(AttachPoint:2) { edge; head open; }
}

set Vertex = state, initial, final, choice, fork, join, history, region, anytime;

non-terminals {
    Chart "state diagram";
    Node "state";
    Transition "transition";
}

rules {
    link a, b;

    Chart -> Node+ Transition*;

    Node -> Vertex(*);

    Transition -> transition(a, b) where some Vertex(a), some Vertex(b);
}

// An any-time state needs no way in: it stands for all states, or may be entered from any.
warnings {
    warning {state, final} reachable from {initial, anytime} by transition
        entering {initial, region, state}
        given some initial
        "{symbol} cannot be reached from the initial state.";
    warning #missing-branch choice needs at least 2 outgoing transition or at least 2 incoming transition
        "{symbol} has fewer than two ways out.";
}
