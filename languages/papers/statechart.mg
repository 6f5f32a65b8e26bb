// Tuovinen, "Object-Oriented Engineering of Visual Languages", Appendix A.
// His relations `exits` and `enters` are links to an arrow's tail and head. The panel of text
// that he attaches to an arrow is the arrow's own label here.
language papers/statechart "Statechart of panels (Tuovinen)" {
    description "UML statecharts in which each compartment and each line of text is a symbol.";
}

relations {
    link(AttachPoint, AttachPoint);
    contains(Area, Area) : inside(Area, Area);
}

terminals {
    pseudoPanel(Area) "state machine" { kind machine; container; label top; size 560 400; }
    rrect(Area, AttachPoint) { kind state; container; shape rounded; size 176 112; }
    initial(Area, AttachPoint) "initial state" { shape circle; fill solid; size 24 24; label below; }
    final(Area, AttachPoint) "final state" { shape circle; fill solid; double; size 32 32; label below; }
    namePanel(Area) { kind name-compartment; container; size 144 48; }
    itPanel(Area) "internal transition compartment" { kind action-compartment; container; line dotted; size 144 48; }
    statePanel(Area) { kind state-compartment; container; line dashed; size 240 160; }
    text(Area) { fill none; line dotted; size 112 28; }
    arrow(AttachPoint:2) { kind transition; edge; head open; }
}

non-terminals {
    StateChart "state machine";
    Initial(Area) "initial state";
    Final(Area) "final state";
    State(Area) "state";
    StateSymbol(Area, AttachPoint) "state";
    NameCompartment(Area) "name compartment";
    ITCompartment(Area) "internal transition compartment";
    StateCompartment(Area) "state compartment";
    Trans(AttachPoint:2) "transition";
}

rules {
    tiepoint root, rim, tail, head;
    contains in;
    link here, source;

    StateChart -> pseudoPanel(in) Initial(in) State(in)+ Final(in)*
        "A state machine holds an initial state and at least one state.";

    Initial(root) -> initial(root, here)
        where one arrow(here, _) "An initial state has one outgoing transition.",
              no arrow(_, here) "An initial state has no incoming transition.";

    Final(root) -> final(root, here) Trans(source, here)+ "A final state has an incoming transition."
        where one {rrect, initial}(source) "A transition leaves a state or an initial state.",
              no arrow(here, _) "A final state has no outgoing transition.";

    State(root) -> StateSymbol(root, here:*) Trans(source, here)*
        where one {rrect, initial}(source) "A transition leaves a state or an initial state.";

    StateSymbol(root, rim) ->
        rrect(root:in, rim) NameCompartment(in)? ITCompartment(in)? StateCompartment(in)*
            "A state holds only compartments.";

    NameCompartment(root) -> namePanel(root:in) text(in)+ order text by top;

    ITCompartment(root) -> itPanel(root:in) text(in)+ order text by top;

    StateCompartment(root) ->
        statePanel(root:in) unless some {rrect, initial, text, final}(in)
      | statePanel(root:in) text(in)+ unless some {rrect, initial, final}(in) order text by top
      | statePanel(root:in) text(in)* Initial(in)? State(in)+ Final(in)* order text by top;

    Trans(tail, head) -> arrow(tail, head);
}
