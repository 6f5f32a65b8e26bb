language events "Tasks with timers" { order-free; }
relations {
    on(Area, Area) : bears(Area, Area) = on border;
    inside(Area, Area) : contains(Area, Area);
}
terminals {
    task(Area) { size 120 80; }
    phase(Area) { container; }
    timer(Area) { shape circle; size 20 20; }
}
non-terminals { Process; Step(Area); Timer(Area); }
rules {
    tiepoint x;
    bears b; on h; contains c;
    Process -> Step(_)+;
    Step(x) -> task(x:b) Timer(b)* | phase(x:b:c) Timer(b)* Step(c)*;
    Timer(x) -> timer(x:h) where one {task, phase}(h) "A timer sits on a task or a phase.";
}
