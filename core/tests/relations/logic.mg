language logic "Combinational circuit" { order-free; }
relations {
    link(AttachPoint, AttachPoint);
    feeds(Area, Area) : fed(Area, Area) = reaches by lead;
}
terminals {
    input(Area, AttachPoint) { port q out at 1 0.5; }
    output(Area, AttachPoint) { port a in at 0 0.5; }
    gate(Area, AttachPoint:3) { port a in at 0 0.25; port b in at 0 0.75; port q out at 1 0.5; }
    lead { wire; }
}
non-terminals { Circuit; Part; }
rules {
    feeds f;
    acyclic lead "A combinational circuit has no feedback.";
    Circuit -> Part+;
    Part -> input(f, *) where some output(f) "Every input feeds an output."
      | output(_, *)
      | gate(_, *, *, *);
}
