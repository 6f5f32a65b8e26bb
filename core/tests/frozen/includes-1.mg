language recipe "Steps in a row" { includes "shared/programs"; }

relations { link(AttachPoint, AttachPoint); }
terminals { step(AttachPoint:2) { port entry in; port exit out; } }
non-terminals { Recipe; Steps(AttachPoint:2); }

rules {
    tiepoint x, y; link a;
    Recipe -> Steps(_, _);
    Steps(x, y) -> step(x, y) #one | Steps(x, a) step(a, y) #more;
}

translation code {
    Recipe(body) => program(body);
    #one(it) => statement(it);
    #more(first, it) => first statement(it);
    chains(_) => _;
    guess(it: step) => variable(it.lines);
}
