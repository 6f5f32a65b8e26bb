// Reccia, "A formal grammar definition to describe Multidimensional Languages", Listing 4.2,
// with the argument lists of its lines 32 and 38 mended.
language papers/functions "Functions and calls (Reccia)" {
    description "Functions whose statements stand one below the other, with wires for branches and calls.";
}

relations {
    link(AttachPoint, AttachPoint);
    // As in the thesis, `a below b` moves down from a to b.
    below(Coordinate, Coordinate) : above(Coordinate, Coordinate);
}

terminals {
    function_name(Coordinate, AttachPoint) { shape stadium; size 136 44; port 1 in at 1 0.5; }
    statement(Coordinate, AttachPoint:2) { size 136 44; }
    condition(Coordinate, AttachPoint:3) {
        shape diamond; size 136 72; port 1 in at 0.5 0; port 2 out at 0 0.5; port 3 out at 1 0.5;
    }
    function_call(Coordinate, AttachPoint:3) {
        double; size 136 44; port 1 in at 0.5 0; port 2 out at 0.5 1; port 3 out at 1 0.5;
    }
}

non-terminals {
    Program "program";
    Function(AttachPoint) "function";
    Statements(Coordinate:2, AttachPoint:2) "statement";
}

rules {
    tiepoint name, top, bottom, entry, exit, callee-place, callee;
    below next;
    link call, yes, no, merge;

    Program -> Program Function(_) | Function(_);

    Function(name) -> function_name(next, name) Statements(next, _, _, _)
        "A function's statements stand below its name.";

    Statements(top, bottom, entry, exit) function_name(callee-place, callee) ->
        function_call(top:bottom, entry, exit, call) function_name(callee-place, callee:call)
            "A call is wired to the name of a function.";

    Statements(top, bottom, entry, exit) ->
        condition(top, entry, yes, no) Statements(_, _, yes, merge) Statements(_, _, no, merge)
            Statements(_, bottom, merge, exit) "The branches of a condition must meet again."
      | statement(top:bottom, entry, exit)
      | Statements(top, next, entry, _) Statements(next, bottom, _, exit);
}
