language nassi-shneiderman "Nassi-Shneiderman diagram" {
    description "A program as stacked and nested boxes, with no arrows.";
    order-free;
    includes "shared/programs";
    tolerance 12;
}

// A prompt is named after where the new box goes.
relations {
    below(Area, Area) : above(Area, Area) = above touching "does not touch the rest of the program";
    right(Area, Area) : left(Area, Area) = left of touching;
    contains(Area, Area) : inside(Area, Area);
}

terminals {
    statement(Area) { shape rectangle; size 240 40; }
    if(Area) { container; title "if box"; plural "if boxes"; shape wedge; size 240 112; label top; }
    branch(Area) { container; plural "branches"; shape rectangle; size 120 72; label top; }
    while(Area) { container; title "while loop"; shape rectangle; size 240 80; label top; }
    do-while(Area) { container; title "do-while loop"; shape rectangle; size 240 80; label bottom; }
}

set Box = statement, if, while, do-while;

non-terminals {
    Program "program";
    Block(Area:2) "sequence";
    Branch(Area) "branch";
}

rules {
    tiepoint top, bottom;
    below next;
    above previous;
    right beside;
    contains down;
    inside up;

    Program -> Block(_, _) "A program is one stack of boxes.";

    // A block is known by its top box and its bottom box.
    Block(top, bottom) ->
        statement(top:bottom:next:previous) #statement "Boxes are stacked one on one."
            where at most 1 Box(next), at most 1 Box(previous)
      | Block(top, next) Block(next, bottom) #sequence
      | if(top:bottom:next:previous:down) Branch(down:beside) Branch(down:beside) #if
            "An if box holds two branches, side by side."
            where exactly 2 branch(down), no Box(down),
                  at most 1 Box(next) "Boxes are stacked one on one.",
                  at most 1 Box(previous) "Boxes are stacked one on one."
      | {while, do-while}(top:bottom:next:previous:down) Block(down, _) #loop
            "A loop holds one stack of boxes."
            where some Box(down),
                  at most 1 Box(next) "Boxes are stacked one on one.",
                  at most 1 Box(previous) "Boxes are stacked one on one.";

    Branch(top) ->
        branch(top:up:down) #empty
            when no Box(down)
            where some if(up) "A branch sits directly in an if box."
      | branch(top:up:down) Block(down, _) #full "A branch holds one stack of boxes."
            when some Box(down)
            where some if(up) "A branch sits directly in an if box.";
}

// Translations

text {
    Yes -> caseless "yes" | caseless "y" | caseless "true";
    No -> caseless "no" | caseless "n" | caseless "false";
}

translation answers {
    shared;
    // The answer that leads along one way, given the other way.
    answer(way, other) when way matches No or other matches Yes and not way matches Yes => "no";
    answer(_, _) => "yes";
    // A loop's label is its condition, and may open with `while` or `until`.
    #loop(box: "until {test}", body) => loop(box, test, "no", body);
    #loop(box: "while {test}", body) => loop(box, test, "yes", body);
    #loop(box, body) when box is "until" => loop(box, "", "no", body);
    #loop(box, body) when box is "while" => loop(box, "", "yes", body);
    #loop(box, body) => loop(box, box, "yes", body);
    #if(test, left, right) when answer(left, right) is "no" => choice(test, right, left);
    #if(test, left, right) => choice(test, left, right);
}

translation code {
    shared;
    uses answers;
    Program(body) => program(body);
    #statement(step) => statement(step);
    #sequence(first, rest) => first rest;
    choice(test, #full(_, yes), #full(_, no)) => if(condition(test, "yes"), yes, no);
    choice(test, #full(_, body), _) => if(condition(test, "yes"), body);
    choice(test, _, #full(_, body)) => if(condition(test, "no"), body);
    choice(test, _, _) => if(condition(test, "yes"), statement(""));
    loop(_: while, test, again, body) => while(condition(test, again), body);
    loop(_, test, again, body) => do(body, test, again);

    chains(other) when other is #if => "yes";
    guess(step: statement) => variable(step.lines);
}

translation structured-flowchart "Structured flowchart" {
    into "structured-flowchart";
    uses answers;
    Program(body) => #chart(Start(start("Start")), arrow, body, End(end("End")));
    #statement(step) => #step(action(step), arrow);
    #sequence(first, rest) => #sequence(first, rest);
    choice(test, #full(_, yes), #full(_, no)) => #if-else(ask(test), arrow("yes"), yes, arrow("no"), no);
    choice(test, #full(_, body), _) => #if(ask(test), arrow("yes"), body, arrow("no"));
    choice(test, _, #full(_, body)) => #if(ask(test), arrow("no"), body, arrow("yes"));
    choice(test, _, _) => #if(ask(test), arrow("yes"), #step(action, arrow), arrow("no"));
    loop(_: while, test, again, body) => #while(ask(test), arrow(again), body, arrow(other(again)));
    loop(_, test, again, body) => #do-while(body, ask(test), arrow(again), arrow(other(again)));

    ask(test) => Test(decision(test));
    other("no") => "yes";
    other(_) => "no";
}
