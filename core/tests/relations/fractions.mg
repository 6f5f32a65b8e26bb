// Two-dimensional arithmetic. A row is term (operator term)*. A fraction is a bar with one row on
// it and one under it.
language maths "Fractions" { tolerance 4; }
relations {
    below(Area, Area) : above(Area, Area) = above touching "does not stand by the rest of the formula";
    right(Area, Area) : left(Area, Area) = left of touching "does not stand by the rest of the formula";
}
terminals {
    number(Area) { size 32 20; fill none; }
    operator(Area) { size 32 20; fill none; mark "+"; }
    bar(Area) "fraction bar" { size 64 20; fill none; mark "-"; }
}
non-terminals { Formula "formula"; Row(Area:4) "expression"; Term(Area:3) "term"; }
rules {
    tiepoint l, r, top, bottom;
    right p, q;
    above over;
    below under;
    Formula -> Row(_, _, _, _) "A formula is one row of terms with operators between them.";
    Row(l, r, top, bottom) ->
        Term(l:r, top, bottom)
      | Row(l, p, top, bottom) operator(p:q) Term(q:r, top, bottom) "An operator stands between two terms.";
    Term(l, top, bottom) ->
        number(l:top:bottom)
      | bar(l:over:under) Row(_, _, top, over) Row(_, _, under, bottom) "A fraction has a numerator and a denominator.";
}
