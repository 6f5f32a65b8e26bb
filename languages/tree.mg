language tree "Tree" {
    description "Labelled nodes that branch out from one root. Children are read from left to right.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    leads(Area, Area) : follows(Area, Area) = reaches by branch "cannot be reached from the root";
}

terminals {
    node(Area, AttachPoint:2) { shape stadium; size 64 44; port parent in; port children out; }
    branch(AttachPoint:2) { edge; plural "branches"; head arrow; }
}

non-terminals {
    Tree "tree";
    Root(Area) "root";
    Child(Area) "node";
    Branch(AttachPoint) "branch";
}

rules {
    tiepoint x;
    link up, down;
    leads r;

    Tree -> Root(r) Child(r)* "A tree has exactly one root, and every other node has a parent.";

    Root(x) -> node(x, up, down) Branch(down)*
        when no branch(_, up)
        where labelled node "Every node needs a label."
        order Branch by left;

    Child(x) -> node(x, up, down) Branch(down)*
        where one branch(_, up) "A node has just one parent.",
              labelled node "Every node needs a label."
        order Branch by left;

    Branch(x) -> branch(x, down) where some node(_, down, _);
}
