language statechart "Statechart" {
    description "A state machine with nested states, parallel regions and history.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    contains(Area, Area) : inside(Area, Area);
    joined(Area, Area) = connected by transition or nesting
        "is not connected to the rest of the statechart";
}

terminals {
    state(Area, AttachPoint) { container; shape rounded; size 120 56; }
    initial(Area, AttachPoint) {
        title "initial state"; shape circle; size 22 22; fill solid; label below;
    }
    final(Area, AttachPoint) {
        title "final state"; shape circle; size 28 28; fill solid; double; label below;
    }
    choice(Area, AttachPoint) { shape diamond; size 36 36; label below; }
    fork(Area, AttachPoint) { shape rectangle; size 80 8; fill solid; label below; }
    join(Area, AttachPoint) { shape rectangle; size 80 8; fill solid; label below; }
    history(Area, AttachPoint) {
        title "history state"; shape circle; size 30 30; mark "H"; label below;
    }
    region(Area) { container; shape rectangle; size 240 140; line dashed; fill none; label top; }
    transition(Area, AttachPoint:2) { edge; head open; }
}

set Holder = state, region;
set Vertex = state, initial, final, choice, fork, join, history;
set Node = state, initial, final, choice, fork, join, history, region;

non-terminals {
    Chart "statechart";
    Start(Area) "initial state at the top level";
    Member(Area) "state";
    Region(Area) "region";
    Transition(Area) "transition";
}

rules {
    tiepoint x;
    link a, b;
    contains down;
    inside up;
    joined c;

    Chart -> Start(c) Member(c)* Transition(c)* "The top level has exactly one initial state.";

    Start(x) -> initial(x:up, a:*)
        when no Node(up)
        where no transition(_, _, a) "Nothing leads to an initial state.",
              one transition(_, a, _) "An initial state leads to exactly one state.";

    Member(x) ->
        state(x:down, *) Member(down)*
            where no region(down) "A state that holds regions holds nothing else.",
                  at most 1 initial(down) "A state holds at most one initial state."
      | state(x:down, *) Region(down)+
            when some region(down)
            where no Vertex(down) "A state that holds regions holds nothing else."
      | initial(x:up, a:*)
            when some Node(up)
            where no transition(_, _, a) "Nothing leads to an initial state.",
                  one transition(_, a, _) "An initial state leads to exactly one state."
      | final(x, a:*)
            where no transition(_, a, _) "Nothing follows a final state."
      | {choice, fork}(x, a:*)
            where at least 2 transition(_, a, _) "A choice or a fork has two or more ways out."
      | join(x, a:*)
            where at least 2 transition(_, _, a) "A join has two or more ways in.",
                  one transition(_, a, _) "A join has exactly one way out."
      | history(x:up, *)
            where some Holder(up) "A history state belongs inside the state that it remembers.";

    Region(x) -> region(x:up:down) Member(down)*
        where some state(up) "A region sits directly in a state.",
              at most 1 initial(down) "A region holds at most one initial state.";

    Transition(x) -> transition(x, a, b) where some Vertex(a), some Vertex(b);
}

text {
    Trigger -> except "[]/"* Guard? (space | newline)* ("/" any*)?;

    // Brackets may nest twice inside a guard, as in [a[i[0]] > 1].
    Guard -> "[" (except "[]" | Index)* "]";
    Index -> "[" (except "[]" | "[" except "[]"* "]")* "]";

    StateLabel -> Line (newline+ space* (Activity | "--")?)*;
    Activity -> except "[]/\n\r"* Guard? space* "/" Line;
    Line -> except "\n\r"*;
}

warnings {
    warning {state, final} reachable from initial by transition entering {initial, region}
        "{symbol} cannot be reached from the initial state.";
    warning transition matches Trigger "{symbol} does not have the form event [guard] / action.";
    warning state matches StateLabel
        "{symbol} has a line after its name that is not entry / action, exit / action or do / action.";
}

// Translations

translation outline "Outline" {
    Chart(start, members, _) => start "" "{members|\n\n}";
    Member(state: state, members) => state(state) "    {starts(members)}" "    {members}";
    Region(region, members) => "region {region.name}" "    {starts(members)}" "    {members}";
    Member(_: initial) => _;
    start: initial => starts(start);
    node: Vertex => state(node);

    starts(start: initial) => "start in {target(start.outgoing)}";
    state(node) => "{node.kind} {node.name}" "    {activity(node.lines)}" "    {transition(node.outgoing)}";
    activity(line) when not line.number is "1" and not line is "--" => line;
    transition(edge) when edge is "[{_}" => "if {edge.lines| }, go to {title(edge.to)}";
    transition(edge) when edge.label and not edge is "/{_}" => "on {edge.lines| }, go to {title(edge.to)}";
    transition(edge) => "go to {target(edge)}";
    target(edge) when edge.label => "{title(edge.to)} {edge.lines| }";
    target(edge) => title(edge.to);
    title(node: {state, final}) when node.label => node.name;
    title(node) => "{node.kind} {node.name}";
}
