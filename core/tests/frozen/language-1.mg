// Version 1 of the .mg notation, with every construct. Never edit this file: it must always load.
language frozen "Frozen sample" {
    description "Uses \"every\" construct.";
    unambiguous;
    tolerance 8;
    start Sheet;
}

relations {
    link(AttachPoint, AttachPoint);
    holds(Area, Area) : held(Area, Area) = contains at any depth "holds nothing" "is outside";
    beside(Area, Area) : after(Area, Area) = left of touching;
    below(Coordinate, Coordinate) : above(Coordinate, Coordinate);
    joined(Area, Area) = connected by arrow or nesting;
    leads(Area, Area) : follows(Area, Area) = reaches by arrow;
}

terminals {
    sheet(Area) { container; shape folder; label top; size 400 300; compartments name, notes; }
    step(Area, AttachPoint:2) "plain step" {
        plural "plain steps"; shape polygon 0 0, 1 0.5, 0 1; port entry in at 0 0.5; port exit out;
    }
    STOP(Area, AttachPoint:2) { kind stop; shape circle; fill solid; double; entry-arrow; mark "S"; }
    arrow(Area, AttachPoint:2) { edge; head open; tail dot; line dashed; route curved; }
    cable { wire; }
    lane { frame; }
    SPARE(AttachPoint) { fictitious; }
}

non-terminals {
    Run(Area, AttachPoint:2) "run";
    Sheet "sheet";
    Extra(Area);
}

set Box = step, STOP;

rules {
    tiepoint x, y, z, w;
    link a, b;
    holds in;
    beside s;
    below u;
    joined j;
    leads r;

    Sheet -> sheet(in) Run(in:j, _, *) Extra(j)* SPARE(_)? "A sheet holds a run." order Extra by top;

    Run(x, y, z) ->
        Box(x, y, z) where labelled x "A box needs a label.", not x matches Yes
      | Run(x, y, a) arrow(_, a, b) Run(_, b, z) where a != b unless at least 2 arrow(_, a, _);

    /* A context symbol. */
    Extra(x) SPARE(w) -> step(x:s:r, w, _) step(s:u, _, _) step(u:r, _, a)
        when 0 to 1 {step, STOP}(a) where s beside u;
}

text {
    Yes -> caseless "yes" | "1".."9" digit* | (letter | space)+ "?" newline? except "!" any;
}

warnings {
    warning STOP exists "No stop.";
    warning step needs incoming arrow and outgoing arrow matching Yes or outgoing cable "{symbol} is idle.";
    warning arrow from Box labelled "{symbol} is bare.";
    warning step not matches Yes "{label} is an answer.";
    warning STOP reachable from step by {arrow, cable} entering step "{symbol} is cut off.";
    warning arrow acyclic "{symbol} is in a loop.";
    warning Box unique per container "{symbol} is there twice.";
    info arrow deterministic split "," "{symbol} has a choice.";
}
