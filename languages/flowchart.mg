language flowchart "Flowchart" {
    description "Steps and decisions, joined by arrows that may meet anywhere.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    leads(Area, Area) : follows(Area, Area) = reaches by arrow "cannot be reached from the start";
}

terminals {
    start(Area, AttachPoint) { shape stadium; size 104 44; }
    action(Area, AttachPoint) { shape rectangle; size 128 52; }
    decision(Area, AttachPoint) { shape diamond; size 136 80; }
    io(Area, AttachPoint) { title "input/output"; shape parallelogram; size 136 52; }
    end(Area, AttachPoint) { shape stadium; size 104 44; }
    arrow(Area, AttachPoint:2) { edge; head arrow; route orthogonal; }
    lane { frame; shape rectangle; }
}

set Step = start, action, decision, io, end;

non-terminals {
    Chart "flowchart";
    Start(Area) "start";
    Part(Area);
}

rules {
    tiepoint x;
    link a, b;
    leads r;

    Chart -> Start(r) Part(r)* "A flowchart has exactly one start.";

    Start(x) -> start(x, a:*)
        where no arrow(_, _, a) "Nothing leads back to the start.",
              one arrow(_, a, _) "The start leads to exactly one step.";

    Part(x) ->
        {action, io}(x, a:*)
            where one arrow(_, a, _) "A step leads to exactly one other. Only a decision branches."
      | decision(x, a:*)
            where at least 2 arrow(_, a, _) "A decision has two or more ways to go."
      | end(x, a:*)
            where no arrow(_, a, _) "Nothing follows an end."
      | arrow(x, a, b)
            where some Step(a), some Step(b);
}

warnings {
    warning end exists "The flowchart has no end.";
    warning arrow from decision labelled "{symbol} leaves a decision, and has no label to say when.";
}
