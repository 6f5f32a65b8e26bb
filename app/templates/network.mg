language network "Boxes and links" {
    description "Two kinds of box, and a rule about which may be linked.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

// What people draw. Each is in the palette.
terminals {
    person(AttachPoint) { plural "people"; shape ellipse; size 112 56; }
    team(AttachPoint) { shape rounded; size 120 56; }
    member(AttachPoint:2) "membership" { edge; head arrow; }
}

// What those add up to. The first is the whole diagram.
non-terminals {
    Network "network";
    Box "person or team";
    Link "membership";
}

rules {
    link from, to;

    Network -> Box+ Link*;

    // The * lets any number of edges end at the box.
    Box -> person(*) | team(*);

    Link -> member(from, to)
        "A membership runs from a person to a team."
        where some person(from), some team(to);
}
