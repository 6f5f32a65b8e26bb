language informal-chart "Informal chart" {
    description "A flowchart with no rules: steps may run side by side, or call and return. Likely slips get a warning.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint) { shape stadium; size 104 44; }
    action(AttachPoint) { title "step"; shape rectangle; size 128 52; }
    decision(AttachPoint) { shape diamond; size 136 80; }
    io(AttachPoint) { title "input/output"; shape parallelogram; size 136 52; }
    end(AttachPoint) { shape stadium; size 104 44; }
    store(AttachPoint) { shape rails; size 128 48; }
    thing(AttachPoint) { title "person or thing"; plural "people or things"; shape ellipse; size 112 56; }
    group(AttachPoint) { container; shape rounded; size 280 180; label top; }
    arrow(AttachPoint:2) { edge; head arrow; }
    aside(AttachPoint:2) { edge; head arrow; line dotted; }
    line(AttachPoint:2) { edge; head none; }
    lane { frame; shape rectangle; }
}

set Box = start, action, decision, io, end, store, thing, group;
set Link = arrow, aside, line;

non-terminals {
    Chart "chart";
    Node "step";
    Arrow "arrow";
}

rules {
    link a, b;

    Chart -> Node+ Arrow*;

    Node -> Box(*);

    Arrow -> Link(a, b) where some Box(a), some Box(b);
}

text {
    Question -> any* ("?" | "？") any*;

    Yes -> (caseless "yes" | caseless "y" | caseless "true" | caseless "ja" | caseless "ya"
        | caseless "oui" | caseless "si" | caseless "sí" | caseless "sim" | caseless "evet"
        | caseless "да" | "是") Remark?;
    No -> (caseless "no" | caseless "n" | caseless "false" | caseless "nein" | caseless "tidak"
        | caseless "non" | caseless "não" | caseless "hayır" | caseless "нет" | "否") Remark?;
    Answer -> Yes | No;
    Remark -> space* (newline | "," | ":" | "(" | "- " | "–" | "—") any*;

    // Such a step says itself that nothing follows.
    Last -> (caseless "return" | caseless "throw" | caseless "raise" | caseless "exit"
        | caseless "abort" | caseless "stop" | caseless "end" | caseless "done"
        | caseless "finish" | caseless "terminate") ((space | newline | ":") any*)?;
}

// An aside or a plain line may stand for anything, and so may an arrow at a group.
warnings {
    warning #missing-branch decision matching Question
        needs at least 2 outgoing Link or outgoing Link matching Answer or incoming line
        "{symbol} asks a question, and has fewer than two ways out.";
    warning #missing-branch decision
        needs no outgoing arrow matching Yes or outgoing Link matching No
           or at least 2 outgoing Link and one outgoing Link matching Yes
        "{symbol} says what follows a yes, but not what follows a no.";
    warning #missing-branch decision needs no outgoing arrow matching No or at least 2 outgoing Link
        "{symbol} says what follows a no, but not what follows a yes.";

    warning #unreachable {action, decision, end} outside group
        needs incoming Link or outgoing {aside, line}
        given some start
        "{symbol} is never reached: no arrow leads to it.";

    warning #dead-end {action, io} not matching Last outside group
        needs outgoing Link or incoming {aside, line} or no incoming arrow
        given some end
        "{symbol} leads nowhere, though other paths lead to an end.";
}
