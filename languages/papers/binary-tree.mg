// Tuovinen, "Object-Oriented Engineering of Visual Languages", Example 4.1.
// His relation `connected` is a branch, and the text inside a circle is its label.
language papers/binary-tree "Binary tree (Tuovinen)" {
    description "A tree of labelled circles with at most two children each, read from left to right.";
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    circle(AttachPoint:2) { kind node; shape circle; size 52 52; port parent in; port children out; }
    branch(AttachPoint:2) { edge; }
}

non-terminals {
    Tree(AttachPoint) "tree";
    Node(AttachPoint:2) "node";
}

rules {
    tiepoint root, below;
    link down, a, b;

    Tree(root) ->
        Node(root, down) when no branch(down, _)
      | Node(root, down) branch(down, a) Tree(a) when one branch(down, _)
      | Node(root, down) branch(down, a) Tree(a) branch(down, b) Tree(b)
            "A node has at most two children."
            order Tree by left;

    Node(root, below) -> circle(root, below) where labelled circle "A node needs a label.";
}
