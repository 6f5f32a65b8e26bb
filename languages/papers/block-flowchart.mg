// Tuovinen, "Object-Oriented Engineering of Visual Languages", Grammar 7.1.
// His relation `connects` is a wire, `yesConnects` is a wire from a choice's port `yes`, and
// the text inside a symbol is its label.
language papers/block-flowchart "Flowchart with joints (Tuovinen)" {
    description "Structured flowcharts whose paths meet at joints, with a begin and an end around each sequence.";
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint) { shape stadium; size 104 44; port exit out at 0.5 1; }
    stop(AttachPoint) { shape stadium; size 104 44; port entry in at 0.5 0; }
    rect(AttachPoint:2) "statement" { size 128 52; port entry in at 0.5 0; port exit out at 0.5 1; }
    choice(AttachPoint:3) {
        shape diamond; size 136 80;
        port entry in at 0.5 0; port no out at 0.5 1; port yes out at 1 0.5;
    }
    joint(AttachPoint:2) {
        shape circle; size 20 20; label below; port entry in at 0.5 0; port exit out at 0.5 1;
    }
    begin(AttachPoint:2) {
        shape rounded; size 80 32; mark "begin"; label below;
        port entry in at 0.5 0; port exit out at 0.5 1;
    }
    end(AttachPoint:2) {
        shape rounded; size 80 32; mark "end"; label below;
        port entry in at 0.5 0; port exit out at 0.5 1;
    }
    arrow { wire; head arrow; route orthogonal; }
}

non-terminals {
    Flowchart "flowchart";
    ProcBlock(AttachPoint:2) "statement";
    RestBlock(AttachPoint:2) "sequence";
}

rules {
    tiepoint in, out;
    link a, b, yes, no, back;

    Flowchart -> start(a) ProcBlock(a, b) stop(b) "A flowchart has one statement between start and stop.";

    ProcBlock(in, out) -> begin(in, a) RestBlock(a, b) end(b, out) "A sequence runs from a begin to an end.";

    RestBlock(in, out) ->
        ProcBlock(in, a) RestBlock(a, out)
      | ProcBlock(in, out) unless some {joint, choice, rect, begin}(out);

    ProcBlock(in, out) ->
        rect(in, out) where labelled rect "A statement needs a label."
      | choice(in, a, yes) ProcBlock(yes, a) joint(a, out)
            "The branches of a choice meet at a joint."
            where labelled choice "A choice needs a label."
      | choice(in, no, yes) ProcBlock(yes, a) ProcBlock(no, a) joint(a, out)
            "The branches of a choice meet at a joint."
            where labelled choice "A choice needs a label."
      | joint(in:back, a) choice(a, out, yes) ProcBlock(yes, back)
            "A loop leads back to its joint."
            where labelled choice "A choice needs a label."
      | joint(in:back, a) ProcBlock(a, b) choice(b, out, back)
            "A loop leads back to its joint."
            where labelled choice "A choice needs a label.";
}
