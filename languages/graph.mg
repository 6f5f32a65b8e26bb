language graph "Boxes and arrows" {
    description "Any boxes, groups and arrows. Only a loose end is an error.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    node(AttachPoint) { title "box"; plural "boxes"; shape rounded; size 120 52; }
    group(AttachPoint) { container; shape rounded; size 280 180; label top; }
    edge(AttachPoint:2) { edge; title "arrow"; head arrow; optional-head; }
}

set Box = node, group;

non-terminals {
    Graph "diagram";
    Node "box";
    Arrow "arrow";
}

rules {
    link a, b;

    Graph -> Node+ Arrow*;

    Node -> Box(*);

    Arrow -> edge(a, b) where some Box(a), some Box(b);
}
