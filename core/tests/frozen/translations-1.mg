language errands "Errands" { order-free; }

relations {
    link(AttachPoint, AttachPoint);
    contains(Area, Area) : inside(Area, Area);
}

terminals {
    trip(Area, AttachPoint) { container; compartments name, remarks; }
    stop(Area, AttachPoint);
    snack(Area);
    then(AttachPoint:2) { edge; }
}

set Place = trip, stop;

non-terminals { Plan; Trip; Stop(Area); Step; }

rules {
    tiepoint x;
    link a, b;
    contains down;
    Plan -> Trip+ Step*;
    Trip -> trip(down, *) Stop(down)* snack(down)? #trip;
    Stop(x) -> stop(x, *) #stop;
    Step -> then(a, b) #step where some Place(a), some Place(b);
}

text { Amount -> digit+; }

translation common {
    shared;
    title(place) => place.name.capitalised;
}

translation list "Shopping list" {
    extension "md";
    uses common;
    Plan(trips, steps) => "{trips|\n\n}" "" steps "" "{{shops: {noted|, }}";
    #trip(trip, stops, #stop(_)) => "never";
    #trip(trip, stops, snack) when snack => "# {title(trip)}, with {snack}" "  {stops}";
    #trip(trip, stops, _) => "# {title(trip)}" trip.remarks "  {stops}";
    #stop(stop: "{shop}: {goods}") => "- {shop.noted} ({stop.parent.id})" "  {good(goods.items)}";
    stop: stop => "- {stop.identifier.unique}";
    #step(step) when step.from before step.to and not step.from = step.to or step.from is trip
        => "{title(step.from)} < {title(step.to)} {step.kind.uncapitalised}{step.to-label}";
    Step => _;
    good(text: "{count} {name}") when count matches Amount and once "{name}" => "{text.number}. {name} x{count}";
}

translation graph {
    into "graph";
    Plan(trips, steps) => trips steps;
    #trip(trip, stops, _) => node(trip) stops holds(trip, trip.children);
    #stop(stop) => node(stop);
    #step(step) => edge(step);
    holds(trip, stop: stop) => edge("holds", trip, stop);
}

translation boxes {
    into "nassi-shneiderman";
    indent while 16;
    Plan(trips, _) when trips is #trip(trip, stops, _) and stops is #stop(stop)
        => Program(#loop(while(trip), #statement(statement(stop))));
}

translation copy {
    into "errands";
    Plan(trips, steps) => Plan(trips, steps);
    #trip(trip, stops, snack) => #trip(trip(trip), stops, snack(snack));
    #stop(stop) => Stop(stop(stop));
    #step(step) => #step(then(step));
}
