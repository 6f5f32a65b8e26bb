language petri "Petri net" {
    description "Places that hold tokens, and transitions that move them.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    place(AttachPoint) { shape circle; size 48 48; label below; }
    transition(AttachPoint) { shape rectangle; size 14 52; fill solid; label below; }
    arc(AttachPoint:2) { edge; head arrow; }
    group { frame; shape rounded; line dashed; }
}

non-terminals {
    Net "Petri net";
    Node "place or transition";
    Arc "arc";
}

rules {
    link a, b;

    Net -> Node+ Arc* "A net needs at least one.";

    Node -> {place, transition}(*);

    Arc ->
        arc(a, b) "An arc joins a place and a transition."
            where some place(a), some transition(b)
      | arc(a, b) "An arc joins a place and a transition."
            where some transition(a), some place(b);
}
