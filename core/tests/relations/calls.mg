language calls "Calls and replies" { }
relations {
    link(AttachPoint, AttachPoint);
    then(Area, Area) : after(Area, Area) = head before tail;
    next(Area, Area) : previous(Area, Area) = end before end;
}
terminals {
    lifeline(AttachPoint) { ends down; size 8 400; }
    call(Area, AttachPoint:2) { edge; }
    reply(Area, AttachPoint:2) { edge; line dashed; }
    stop(Area, AttachPoint:2) { edge; }
}
non-terminals { Chart; Part; Exchange(Area:2); }
rules {
    tiepoint first, last;
    link a, b;
    then m, n; next s;
    Chart -> Part+ "A reply follows its call.";
    Part -> lifeline(*) | Exchange(_, _)
      | stop(s, *, *) where no {call, reply}(s) "Nothing follows a stop.";
    Exchange(first, last) ->
        call(first:n, a:*, b:*) reply(last:n, b, a)
      | call(first:m, a:*, b:*) Exchange(m, n) reply(last:n, b, a);
}
