language structured-flowchart "Structured flowchart" {
    description "A flowchart built only from sequences, ifs and loops, with no jumps.";
    order-free;
    includes "shared/programs";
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
        Start(o) arrow(o, a) Block(a, b) End(b) #chart
            "Every if and every loop has one way in and one way out."
      | Start(o) arrow(o, b) End(b) #empty;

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
        {action, io}(x:i, o) arrow(o, y) #step
            where one arrow(o, _) "A step leads to exactly one other. Only a decision branches.",
                  some arrow(_, i) "Every step follows another."
      | Block(x, a) Block(a, y) #sequence
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, m) #if
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, b) Block(b, m) #if-else
      | Test(x:m, o) arrow(o, a) Block(a, m) arrow(o, y) #while
      | Block(x:m, a) Test(a, o) arrow(o, m) arrow(o, y) #do-while;
}

text {
    Yes -> caseless "yes" | caseless "y" | caseless "true";
    No -> caseless "no" | caseless "n" | caseless "false";
}

warnings {
    warning decision needs outgoing arrow matching Yes and outgoing arrow matching No
        "{symbol} needs one arrow labelled yes and one labelled no.";
}

// Translations

text {
    Loop -> (caseless "while" | caseless "until") (" " any*)?;
}

translation answers {
    shared;
    // The answer that leads along one way, given the other way.
    answer(way, other) when way matches No or other matches Yes and not way matches Yes => "no";
    answer(_, _) => "yes";
    // Of two ways that say nothing, the one that was drawn first is yes.
    leads(way, other) when answer(other, way) is "no" or answer(way, other) is "yes" and way before other
        => "yes";
}

translation code {
    shared;
    uses answers;
    #chart(_, _, body, _) => program(body);
    #empty => program(statement(""));
    #step(step, _) => statement(step);
    #sequence(first, rest) => first rest;
    #if(test, in, body, past) => if(condition(test, answer(in, past)), body);
    #if-else(test, a, one, b, other) when leads(a, b) => if(condition(test, "yes"), one, other);
    #if-else(test, _, one, _, other) => if(condition(test, "yes"), other, one);
    #while(test, in, body, out) => while(condition(test, answer(in, out)), body);
    #do-while(body, test, back, out) => do(body, test, answer(back, out));

    chains(other) when other is #if or other is #if-else => "yes";
    guess(step: {action, io}) => variable(step.lines);
}

translation nassi-shneiderman "Nassi-Shneiderman diagram" {
    into "nassi-shneiderman";
    indent while, do-while 32;
    uses answers;
    #chart(_, _, body, _) => Program(body);
    #empty => Program(#statement(statement));
    #step(step, _) => #statement(statement(step));
    #sequence(first, rest) => #sequence(first, rest);
    #if(test, in, body, past) when answer(in, past) is "yes" => #if(if(test), way("yes", body), way("no"));
    #if(test, _, body, _) => #if(if(test), way("yes"), way("no", body));
    #if-else(test, a, one, b, other) when leads(a, b) => #if(if(test), way("yes", one), way("no", other));
    #if-else(test, _, one, _, other) => #if(if(test), way("yes", other), way("no", one));
    #while(test, in, body, out) => #loop(while(loop(test, answer(in, out))), body);
    #do-while(body, test, back, out) => #loop(do-while(loop(test, answer(back, out))), body);

    way(label) => #empty(branch(label));
    way(label, body) => #full(branch(label), body);
    loop(test, "no") => "until {test}";
    loop(test, _) when test matches Loop => "while {test}";
    loop(test, _) => test;
}
