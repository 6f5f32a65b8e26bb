// Reccia, "A formal grammar definition to describe Multidimensional Languages", Listing 4.3.
language papers/process-flow "Process flow (Reccia)" {
    description "Statements with ifs, parallel branches, and messages from a send to a receive.";
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint) { shape stadium; size 104 44; port 1 out at 0.5 1; }
    end(AttachPoint) { shape stadium; size 104 44; port 1 in at 0.5 0; }
    assign(AttachPoint:2) "assignment" { size 120 44; }
    if(AttachPoint:3) {
        shape diamond; size 120 72; port 1 in at 0.5 0; port 2 out at 0 0.5; port 3 out at 1 0.5;
    }
    endif(AttachPoint:2) { shape circle; size 28 28; label below; }
    fork(AttachPoint:2) { shape polygon 0.5 0, 1 1, 0 1; size 64 36; label below; }
    join(AttachPoint:2) { shape polygon 0 0, 1 0, 0.5 1; size 64 36; label below; }
    send(AttachPoint:3) {
        shape polygon 0 0, 0.85 0, 1 0.5, 0.85 1, 0 1; size 120 44;
        port 1 in at 0.5 0; port 2 out at 0.5 1; port 3 out at 1 0.5;
    }
    receive(AttachPoint:3) {
        shape polygon 0 0, 1 0, 1 1, 0 1, 0.15 0.5; size 120 44;
        port 1 in at 0.5 0; port 2 out at 0.5 1; port 3 in at 0.15 0.5;
    }
}

non-terminals {
    Program "process";
    Statement(AttachPoint:2) "statement";
}

rules {
    tiepoint x, y, p, q, r, s;
    link a, b, c;

    Program -> start(a) Statement(a, b) end(b) "A process runs from one start to one end.";

    Statement(x, y) ->
        assign(x, y)
      | if(x, a, b) Statement(a, c) Statement(b, c) endif(c, y)
            "The branches of an if meet at an endif."
      | fork(x, a) Statement(a, b) join(b, y) "The branches of a fork meet at a join."
      | receive(x, y, _)
      | Statement(x, a) Statement(a, y);

    // Two branches between a fork and a join count as one.
    Statement(x, y) fork(p, q) join(r, s) ->
        fork(p, q:a) Statement(x:a, y:b) Statement(a, b) join(r:b, s);

    Statement(x, y) receive(p, q, r) ->
        send(x, y, a) receive(p, q, r:a) "A send is wired to a receive.";
}
