language network "Series-parallel network" { }
relations { link(AttachPoint, AttachPoint); }
terminals {
    plus(AttachPoint); minus(AttachPoint); junction(AttachPoint);
    resistor(AttachPoint:2) { edge; undirected; }
}
non-terminals { Circuit; Net(AttachPoint:2) "network"; }
rules {
    tiepoint x, y;
    link a, b;
    Circuit -> plus(a) Net(a, b) minus(b) "Resistors are joined in series and in parallel.";
    Net(x, y) -> resistor(x, y) | Net(x, a) junction(a) Net(a, y) | Net(x:a, y:b) Net(a, b);
}
