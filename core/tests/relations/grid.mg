language grid "Grid" { tolerance 4; }
relations {
    right(Area, Area) : left(Area, Area) = left of touching aligned top and bottom;
    down(Area, Area) : up(Area, Area) = above touching aligned left and right;
}
terminals { cell(Area) { size 40 40; } }
non-terminals { Grid; Rows(Area:2); Row(Area:2); }
rules {
    tiepoint first, last;
    right p;
    down a, b;
    Grid -> Rows(_, _) "Cells stand in rows of one length.";
    Rows(first, last) -> Row(first, last) | Rows(a, b) Row(a:first, b:last);
    Row(first, last) -> cell(first:last) | Row(first, p) cell(p:last);
}
