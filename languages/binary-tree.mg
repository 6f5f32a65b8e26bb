language binary-tree "Binary tree" {
    description "A tree in which each node has at most two children.";
    extends "tree";
    order-free;
}

rules {
    override Root(x) -> node(x, up, down) Branch(down)*
        when no branch(_, up)
        where at most 2 branch(down, _) "A node has at most two children.",
              labelled node "Every node needs a label."
        order Branch by left;

    override Child(x) -> node(x, up, down) Branch(down)*
        where one branch(_, up) "A node has just one parent.",
              at most 2 branch(down, _) "A node has at most two children.",
              labelled node "Every node needs a label."
        order Branch by left;
}
