language structured-flowchart "Structured flowchart" {
    description "A flowchart built only from sequences, ifs and loops, with no jumps.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    end(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    action(AttachPoint:2) { shape rectangle; size 128 52; port entry in; port exit out; }
    io(AttachPoint:2) {
        title "input/output"; shape parallelogram; size 136 52; port entry in; port exit out;
    }
    decision(AttachPoint:2) { shape diamond; size 136 80; port entry in; port exit out; }
    arrow(AttachPoint:2) { edge; head arrow; route orthogonal; }
    lane { frame; shape rectangle; }
}

non-terminals {
    Chart "flowchart";
    Block(AttachPoint:2) "sequence";
}

rules {
    tiepoint x, y;
    link a, b, c, m, o;

    Chart ->
        start(_, o) arrow(o, a) Block(a, b) end(b, _)
            "A flowchart runs from one start to one end."
      | start(_, o) arrow(o, b) end(b, _);

    // A block runs from the entry of its first node to the entry of whatever follows it.
    Block(x, y) ->
        action(x, o) arrow(o, y)
      | io(x, o) arrow(o, y)
      | Block(x, a) Block(a, y)
      | decision(x, o) arrow(o, a) Block(a, y:m) arrow(o, m)
            "The branches of a decision must meet again."
      | decision(x, o) arrow(o, a) Block(a, y:m) arrow(o, b) Block(b, m)
            "The branches of a decision must meet again."
      | decision(x:m, o) arrow(o, a) Block(a, m) arrow(o, y)
            "A loop is entered only at its head and left only at its decision."
      | Block(x:m, c) decision(c, o) arrow(o, m) arrow(o, y)
            "A loop is entered only at its head and left only at its decision.";
}
