language nassi-shneiderman "Nassi-Shneiderman diagram" {
    description "A program as stacked and nested boxes, with no arrows.";
    order-free;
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
        statement(top:bottom:next:previous) "Boxes are stacked one on one."
            where at most 1 Box(next), at most 1 Box(previous)
      | Block(top, next) Block(next, bottom)
      | if(top:bottom:next:previous:down) Branch(down:beside) Branch(down:beside)
            "An if box holds two branches, side by side."
            where exactly 2 branch(down), no Box(down),
                  at most 1 Box(next) "Boxes are stacked one on one.",
                  at most 1 Box(previous) "Boxes are stacked one on one."
      | {while, do-while}(top:bottom:next:previous:down) Block(down, _)
            "A loop holds one stack of boxes."
            where some Box(down),
                  at most 1 Box(next) "Boxes are stacked one on one.",
                  at most 1 Box(previous) "Boxes are stacked one on one.";

    Branch(top) ->
        branch(top:up:down)
            when no Box(down)
            where some if(up) "A branch sits directly in an if box."
      | branch(top:up:down) Block(down, _) "A branch holds one stack of boxes."
            when some Box(down)
            where some if(up) "A branch sits directly in an if box.";
}
