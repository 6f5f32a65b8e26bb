language stack "Stacked boxes" {
    description "Boxes related by where they stand, with no edges.";
    order-free;
}

relations {
    over(Area, Area) : under(Area, Area) = above touching "does not touch the tower";
}

terminals {
    roof(Area) { shape polygon 0.5 0, 1 1, 0 1; size 160 64; label bottom; }
    floor(Area) { size 160 40; }
    shop(Area) { size 160 56; double; }
}

non-terminals {
    Tower "tower";
    Floors(Area) "floor";
}

rules {
    tiepoint top;
    over next;

    Tower -> roof(next) Floors(next) "A tower has a roof on top.";

    Floors(top) ->
        floor(top:next) Floors(next) "The floors go down to a shop."
      | shop(top);
}
