language roads "Road map" { order-free; }
relations {
    link(AttachPoint, AttachPoint);
    leads(Area, Area) : led(Area, Area) = reaches by road, lane;
}
terminals {
    city(Area, AttachPoint); farm(Area, AttachPoint);
    road(Area, AttachPoint:2) { edge; undirected; }
    lane(Area, AttachPoint:2) { edge; undirected; }
}
non-terminals { Map; Part(Area); }
rules {
    tiepoint x;
    link a;
    leads r;
    acyclic road "There is one way by road between two cities.";
    Map -> Part(r) Part(r)*;
    Part(x) -> city(x, a:*) lane(_, a, *)*
      | farm(x, a:*) where one lane(_, a, _) "A farm has one lane.", no road(_, _, a) "No road goes to a farm."
      | road(x, *, *);
}
warnings {
    warning city needs outgoing {road, lane} "{symbol} is cut off.";
    warning #ring lane acyclic "Lanes go round {symbol}.";
}
