language sequence "Steps in order" {
    description "Wired ports, and a recursive rule for steps that follow each other or run side by side.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

// Each attaching point is a port. Wires that meet make one net.
terminals {
    begin(AttachPoint) { shape stadium; size 96 40; port exit out; }
    step(AttachPoint:2) { size 120 48; port entry in; port exit out; }
    split(AttachPoint:3) {
        shape diamond; size 48 48; label below;
        port entry in at 0.5 0; port left out at 0 0.5; port right out at 1 0.5;
    }
    merge(AttachPoint:2) { shape circle; size 20 20; fill solid; port entry in; port exit out; }
    finish(AttachPoint) { shape stadium; size 96 40; port entry in; }
    arrow { wire; head arrow; route orthogonal; }
}

non-terminals {
    Process "process";
    Steps(AttachPoint:2) "sequence of steps";
}

rules {
    // A tie-point hands a port up to the left side. A joint links the ports that it stands on.
    tiepoint first, last;
    link a, b, c;

    Process -> begin(a) Steps(a, b) finish(b);

    Steps(first, last) ->
        step(first, last)
      | Steps(first, a) Steps(a, last)
      | split(first, a, b) Steps(a, c) Steps(b, c) merge(c, last)
            "Both ways from a split meet at a merge.";
}
