language nesting "Boxes in boxes" {
    description "Containers, and a rule about what they hold.";
    order-free;
}

relations {
    contains(Area, Area) : inside(Area, Area);
}

terminals {
    folder(Area) { container; shape folder; size 240 160; label top; }
    file(Area) { shape page; size 104 56; }
}

non-terminals {
    Disk "disk";
    Folder(Area) "folder";
    Entry(Area) "file or folder";
}

rules {
    tiepoint x;
    contains down;

    Disk -> Folder(_) "Everything is in one folder.";

    Folder(x) -> folder(x:down) Entry(down)*;

    Entry(x) ->
        Folder(x)
      | file(x) where labelled file "A file needs a name.";
}
