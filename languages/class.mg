language class "Class diagram" {
    description "Classes, interfaces and enums, their relationships, and the packages that hold them.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
    contains(Area, Area) : inside(Area, Area);
}

terminals {
    class(Area, AttachPoint) {
        plural "classes"; shape rectangle; size 152 88; compartments name, attributes, operations;
    }
    interface(Area, AttachPoint) {
        shape rectangle; size 152 88; mark "«interface»"; compartments name, attributes, operations;
    }
    enum(Area, AttachPoint) {
        shape rectangle; size 152 88; mark "«enum»"; compartments name, attributes, operations;
    }
    package(Area, AttachPoint) { container; shape folder; size 320 220; label top; }
    association(AttachPoint:2) { edge; head none; }
    inherits(AttachPoint:2) { edge; title "inheritance"; head triangle; }
    implements(AttachPoint:2) { edge; title "implementation"; head triangle; line dashed; }
    aggregation(AttachPoint:2) { edge; head none; tail diamond; }
    composition(AttachPoint:2) { edge; head none; tail solid-diamond; }
    dependency(AttachPoint:2) { edge; plural "dependencies"; head open; line dashed; }
}

set Classifier = class, interface, enum;
set Element = class, interface, enum, package;

non-terminals {
    Model "class diagram";
    Member(Area) "class or package";
    Relationship "relationship";
}

rules {
    tiepoint x;
    link a, b;
    contains down;

    Model -> Member(_)+ Relationship*;

    Member(x) ->
        Classifier(x, *)
      | package(x:down, *) Member(down)*;

    Relationship ->
        {association, aggregation, composition}(a, b) "Only a dependency may touch a package."
            where some Classifier(a), some Classifier(b)
      | inherits(a, b) "Inheritance joins two classes or two interfaces."
            where some class(a), some class(b)
      | inherits(a, b) "Inheritance joins two classes or two interfaces."
            where some interface(a), some interface(b)
      | implements(a, b) "An implementation goes from a class or an enum to an interface."
            where some {class, enum}(a), some interface(b)
      | dependency(a, b)
            where some Element(a), some Element(b);
}

warnings {
    warning inherits acyclic "{symbol} inherits from itself.";
    warning Classifier unique per container "The name \"{label}\" is used twice in one package.";
}
