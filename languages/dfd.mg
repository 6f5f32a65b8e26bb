language dfd "Data-flow diagram" {
    description "Processes that pass data to each other, to stores and to the outside world.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    joined(Area, Area) = connected by flow "is not connected to the rest of the diagram";
}

terminals {
    process(Area, AttachPoint) { plural "processes"; shape ellipse; size 128 72; }
    store(Area, AttachPoint) { shape rails; size 128 48; }
    entity(Area, AttachPoint) { plural "entities"; shape rectangle; size 120 56; }
    flow(Area, AttachPoint:2) { edge; head arrow; }
    boundary { frame; plural "boundaries"; shape rounded; line dashed; }
}

non-terminals {
    Diagram "data-flow diagram";
    Process(Area) "process";
    Part(Area);
}

rules {
    tiepoint x;
    link a, b;
    joined c;

    Diagram -> Process(c)+ Part(c)* "A data-flow diagram needs at least one process.";

    Process(x) -> process(x, *);

    Part(x) ->
        store(x, *)
      | entity(x, *)
      | flow(x, a, b)
            where some process(_, a) "A flow needs a process at one end.",
                  some {process, store, entity}(_, b),
                  a != b "A flow joins two different nodes."
      | flow(x, a, b)
            where some {store, entity}(_, a),
                  some process(_, b) "A flow needs a process at one end.";
}

warnings {
    warning process needs incoming flow "{symbol} has no input.";
    warning process needs outgoing flow "{symbol} has no output.";
}
