language plan "Project plan" { order-free; }
relations { link(AttachPoint, AttachPoint); }
terminals { task(AttachPoint); dependency(AttachPoint:2) { edge; } remark(AttachPoint:2) { edge; } }
non-terminals { Plan; Part; }
rules {
    acyclic dependency "No task waits for itself.";
    Plan -> Part+;
    Part -> task(*) | {dependency, remark}(*, *);
}
