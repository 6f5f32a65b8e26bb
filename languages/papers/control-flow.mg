// Reccia, "A formal grammar definition to describe Multidimensional Languages", Listing 4.4.
// Points that overlap there are joined by a wire here.
language papers/control-flow "Unrestricted control flow (Reccia)" {
    description "Statements and conditions, each reached through a connector, with jumps to any connector.";
}

relations {
    link(AttachPoint, AttachPoint);
    overlap(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint) { shape polygon 0 0, 1 0, 0.5 1; size 48 40; label below; port 1 out at 0.5 1; }
    end(AttachPoint) { shape polygon 0.5 0, 1 1, 0 1; size 48 40; label below; port 1 in at 0.5 0; }
    statement(AttachPoint:2) { size 120 48; }
    condition(AttachPoint:3) {
        shape diamond; size 120 72; port 1 in at 0.5 0; port 2 out at 0 0.5; port 3 out at 1 0.5;
    }
    connector(AttachPoint:2) {
        shape polygon 0.35 0, 0.65 0, 0.65 0.55, 1 0.55, 0.5 1, 0 0.55, 0.35 0.55;
        size 20 40; fill solid; label below;
    }
}

non-terminals {
    S "program";
    D(AttachPoint) "rest of the program";
}

rules {
    tiepoint x, y, z;
    link a, b;
    overlap o;

    S -> start(o) D(o);

    D(x) ->
        connector(x, o) end(o)
      | connector(x, o) statement(o, a) D(a)
      | connector(x, o) condition(o, a, b) D(a) D(b);

    // A jump: the connector leads to another, which stays for the path that it belongs to.
    D(x) connector(y, z) -> connector(x, o) connector(o:y, z);
}
