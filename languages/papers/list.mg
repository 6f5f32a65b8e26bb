// Tuovinen, "Object-Oriented Engineering of Visual Languages", Grammar 5.1.
// His relations `next` and `branch` are wires from the ports with those names, and the text
// inside a circle is its label.
language papers/list "List with branches (Tuovinen)" {
    description "A list of labelled circles, where a switch may branch into a list and rejoin at a junction.";
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    circle(AttachPoint:2) { shape circle; size 56 56; port entry in at 0 0.5; port next out at 1 0.5; }
    switch(AttachPoint:3) {
        shape diamond; size 48 48; label below;
        port entry in at 0 0.5; port next out at 1 0.5; port branch out at 0.5 0;
    }
    junction(AttachPoint:2) {
        shape circle; fill solid; size 20 20; label below;
        port entry in at 0 0.5; port next out at 1 0.5;
    }
    arrow { wire; head arrow; }
}

non-terminals {
    List(AttachPoint:2) "list";
    Node(AttachPoint:2) "node";
}

rules {
    tiepoint in, out;
    link next, branch;

    List(in, out) ->
        Node(in, next) List(next, out)
      | Node(in, out) unless some {circle, switch}(out);

    Node(in, out) ->
        circle(in, out) where labelled circle "A circle needs a label."
      | switch(in, next, branch) List(branch, next) junction(next, out)
            "A switch and its branch both lead to one junction.";
}
