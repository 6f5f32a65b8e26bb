language informal-dfd "Informal data-flow diagram" {
    description "A data-flow diagram in any number of parts, where a flow with no process is only a warning.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    process(AttachPoint) { container; plural "processes"; shape ellipse; size 128 72; }
    store(AttachPoint) { shape rails; size 128 48; }
    entity(AttachPoint) { plural "entities"; shape rectangle; size 120 56; }
    flow(AttachPoint:2) { edge; head arrow; }
    boundary { frame; plural "boundaries"; shape rounded; line dashed; }
}

set Box = process, store, entity;

non-terminals {
    Diagram "data-flow diagram";
    Node "process";
    Flow "flow";
}

rules {
    link a, b;

    Diagram -> Node+ Flow*;

    Node -> Box(*);

    Flow -> flow(a, b) where some Box(a), some Box(b);
}

warnings {
    warning flow touches process "{symbol} has no process at either end.";
    warning process needs incoming flow or no outgoing flow "{symbol} has no input.";
    warning process needs outgoing flow or no incoming flow "{symbol} has no output.";
}
