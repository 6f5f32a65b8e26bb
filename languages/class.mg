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

// Translations

text {
    Reserved -> "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char" |
        "class" | "clone" | "const" | "continue" | "default" | "do" | "double" | "else" | "enum" |
        "equals" | "extends" | "false" | "final" | "finalize" | "finally" | "float" | "for" |
        "getClass" | "goto" | "hashCode" | "if" | "implements" | "import" | "instanceof" | "int" |
        "interface" | "long" | "native" | "new" | "notify" | "notifyAll" | "null" | "package" |
        "private" | "protected" | "public" | "return" | "short" | "static" | "strictfp" | "super" |
        "switch" | "synchronized" | "this" | "throw" | "throws" | "transient" | "true" | "try" |
        "void" | "volatile" | "wait" | "while";
    Primitive -> "void" | "boolean" | "byte" | "char" | "short" | "int" | "long" | "float" | "double";
    Builtin -> "Object" | "String" | "Boolean" | "Byte" | "Character" | "Short" | "Integer" | "Long"
        | "Float" | "Double" | "Void" | "Exception";
    Many -> any* ("*" | "n" | "N" | "2".."9" | digit digit) any*;
    Typed -> ("A".."Z" except " "* | Primitive "[]"?) " " except " "+;
}

translation java "Java skeletons" {
    extension "java";
    Model(members, _) => declare(symbols) "{members|\n\n}" "" missing(noted);
    Member(package, members) => "// package {package.name.identifier}" "" "{members|\n\n}";
    c: class => "class {title(c)}{extends(c)}{supertypes(c)} {" "    {inside(c)}" "}";
    c: {interface, enum} => "{c.kind} {title(c)}{supertypes(c)} {" "    {inside(c)}" "}";
    inside(c: enum) => "{constant(c, c.attributes.items)|, };" link(c.outgoing) "" methods(c);
    inside(c: class) => field(c, c.attributes.lines) link(c.outgoing) "" methods(c);
    inside(c) => field(c, c.attributes.lines) link(c.outgoing) "" method(c, c.operations.lines);

    title(c) => c.name.identifier.capitalised.unique;
    name(text) when text.identifier matches Reserved => "{text.identifier}_";
    name(text) => text.identifier;
    // A type that is named and not drawn gets an empty class.
    declare(c: Classifier) when once "{title(c)}" => _;
    missing(type) when not type matches Builtin and once "{type}" => "class {type} {}";

    extends(c) => base(c, c.outgoing);
    base(c, e: inherits) when once "{c.id} extends" => " extends {title(e.to)}";
    supertypes(c: interface) when interface(c.outgoing) => " extends {distinct(c.outgoing)|, }";
    supertypes(c) when interface(c.outgoing) => " implements {distinct(c.outgoing)|, }";
    interface(e: {inherits, implements}) when e.to is interface => title(e.to);
    distinct(e) when interface(e) and once "{e.from.id} is {e.to.id}" => interface(e);

    constant(c, text) when once "{c.id}.{name(text)}" => name(text);
    link(e: {association, aggregation, composition}) when e.to-label matches Many
        => member(e.from, "", role(e, "s"), "java.util.List<{title(e.to)}>");
    link(e: {association, aggregation, composition}) => member(e.from, "", role(e, ""), title(e.to));
    role(e, _) when e.label => e.label;
    role(e, ending) => "{title(e.to).uncapitalised}{ending}";
    field(c, "{text}={_}") => field(c, text);
    field(c, line: "{text}:{type}") => member(c, access(line), text, type(type));
    field(c, line) when bare(line) matches Typed and bare(line) is "{type} {text}"
        => member(c, access(line), text, type(type));
    field(c, line) => member(c, access(line), line, "Object");
    member(_: interface, _, text, type) => "// {type} {name(text)}";
    member(c, access, text, type) when once "{c.id}.{name(text)}" => "{access}{type} {name(text)};";
    bare(line) when line is "+{rest}" or line is "-{rest}" or line is "#{rest}" or line is "~{rest}" => rest;
    bare(line) => line;
    access("+{_}") => "public ";
    access("-{_}") => "private ";
    access("#{_}") => "protected ";

    // The operations of its interfaces come first, so that their signatures win.
    methods(c) => owed(c, c.outgoing) "" "{method(c, c.operations.lines)|\n\n}";
    owed(c, e) when interface(e) and once "{c.id} owes {e.to.id}"
        => "{method(c, bare(e.to.operations.lines))|\n\n}" "" owed(c, e.to.outgoing);
    method(c, line) when bare(line) is "toString(){_}" => method(c, "", "toString", "", "String");
    method(c, line) when bare(line) is "{head}({list}){_}" and head matches Typed and head is "{type} {text}"
        => method(c, line, text, list, type(type));
    method(c, line: "{text}({list}){type}") when type => method(c, line, text, list, type(type));
    method(c, line: "{text}({list})") => method(c, line, text, list, "void");
    method(c, line) => method(c, line, line, "", "void");
    method(c, line, text, list, type) when once "{c.id}.{name(text)}({erased(list.items)|,})"
        => body(c, line, "{type} {name(text)}({parameter(list.items)|, })");
    body(_: interface, _, signature) => "{signature};";
    body(_, line, signature) => "{visible(line)}{signature} {" "    throw new UnsupportedOperationException();" "}";
    visible(line) when access(line) => access(line);
    visible(_) => "public ";
    erased(item) when parameter(item) is "{type}<{_}" or parameter(item) is "{type} {_}" => type;
    parameter("{text}:{type}") => "{type(type)} {name(text)}";
    parameter(item: "{type} {text}") when item matches Typed => "{type(type)} {name(text)}";
    parameter(item) when item matches Primitive or item = item.capitalised => "{type(item)} arg{item.number}";
    parameter(item) => "Object {name(item)}";

    type(":{type}") => type(type);
    type("{type}[]") => "{type(type)}[]";
    type("{type}[{_}]") => "java.util.List<{boxed(type)}>";
    type(text) when text is "{outer}<{inner}>" or text is "{outer}~{inner}~" => generic(outer, inner);
    type(text) when text matches Primitive => text;
    type(text) when text is "int" or text is "void" => text.uncapitalised;
    type("bool") => "boolean";
    type("") => "Object";
    type(text) => text.identifier.capitalised.noted;
    generic(outer, inner) when outer = "List" or outer = "Set" => "java.util.{outer}<{boxed(inner)}>";
    generic("Map", "{key},{value}") => "java.util.Map<{boxed(key)}, {boxed(value)}>";
    generic(outer, _) => type(outer);
    boxed("int") => "Integer";
    boxed("char") => "Character";
    boxed(text) when type(text) matches Primitive => type(text).capitalised;
    boxed(text) => type(text);
}
