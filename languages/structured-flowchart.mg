language structured-flowchart "Structured flowchart" {
    description "A flowchart built only from sequences, ifs and loops, with no jumps.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    action(AttachPoint:2) { shape rectangle; size 128 52; port entry in; port exit out; }
    decision(AttachPoint:2) { shape diamond; size 136 80; port entry in; port exit out; }
    io(AttachPoint:2) {
        title "input/output"; shape parallelogram; size 136 52; port entry in; port exit out;
    }
    end(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    arrow(AttachPoint:2) { edge; head arrow; route orthogonal; }
    lane { frame; shape rectangle; }
}

non-terminals {
    Chart "flowchart";
    Start(AttachPoint) "start";
    End(AttachPoint) "end";
    Test(AttachPoint:2) "decision";
    Block(AttachPoint:2) "sequence";
}

rules {
    tiepoint x, y;
    link a, b, i, m, o;

    Chart ->
        Start(o) arrow(o, a) Block(a, b) End(b)
            "Every if and every loop has one way in and one way out."
      | Start(o) arrow(o, b) End(b);

    Start(x) -> start(i, x:o) "A structured flowchart has exactly one start."
        where no arrow(_, i) "Nothing leads back to the start.",
              one arrow(o, _) "The start leads to exactly one step.";

    End(x) -> end(x:i, o) "A structured flowchart has exactly one end."
        where no arrow(o, _) "Nothing follows the end.",
              some arrow(_, i) "The last step leads to the end.";

    Test(x, y) -> decision(x:i, y:o)
        where exactly 2 arrow(o, _) "A decision has exactly two ways to go.",
              some arrow(_, i) "Every step follows another.";

    // A block runs from the entry of its first node to the entry of whatever follows it.
    Block(x, y) ->
        {action, io}(x:i, o) arrow(o, y)
            where one arrow(o, _) "A step leads to exactly one other. Only a decision branches.",
                  some arrow(_, i) "Every step follows another."
        // A sequence.
      | Block(x, a) Block(a, y)
        // An if with one branch, and with two.
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, m)
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, b) Block(b, m)
        // A while loop, and a do-while loop.
      | Test(x:m, o) arrow(o, a) Block(a, m) arrow(o, y)
      | Block(x:m, a) Test(a, o) arrow(o, m) arrow(o, y);
}

text {
    Yes -> caseless "yes" | caseless "y" | caseless "true";
    No -> caseless "no" | caseless "n" | caseless "false";
}

warnings {
    warning decision needs outgoing arrow matching Yes and outgoing arrow matching No
        "{symbol} needs one arrow labelled yes and one labelled no.";
}
