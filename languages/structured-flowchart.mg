language structured-flowchart "Structured flowchart" {
    description "A flowchart built only from sequences, ifs and loops, with no jumps.";
    order-free;
}

relations {
    link(AttachPoint, AttachPoint);
}

terminals {
    start(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    action(AttachPoint:2) { shape rectangle; size 128 52; port entry in; port exit out; }
    decision(AttachPoint:2) { shape diamond; size 136 80; port entry in; port exit out; }
    io(AttachPoint:2) {
        title "input/output"; shape parallelogram; size 136 52; port entry in; port exit out;
    }
    end(AttachPoint:2) { shape stadium; size 104 44; port entry in; port exit out; }
    arrow(AttachPoint:2) { edge; head arrow; route orthogonal; }
    lane { frame; shape rectangle; }
}

non-terminals {
    Chart "flowchart";
    Start(AttachPoint) "start";
    End(AttachPoint) "end";
    Test(AttachPoint:2) "decision";
    Block(AttachPoint:2) "sequence";
}

rules {
    tiepoint x, y;
    link a, b, i, m, o;

    Chart ->
        Start(o) arrow(o, a) Block(a, b) End(b) #chart
            "Every if and every loop has one way in and one way out."
      | Start(o) arrow(o, b) End(b) #empty;

    Start(x) -> start(i, x:o) "A structured flowchart has exactly one start."
        where no arrow(_, i) "Nothing leads back to the start.",
              one arrow(o, _) "The start leads to exactly one step.";

    End(x) -> end(x:i, o) "A structured flowchart has exactly one end."
        where no arrow(o, _) "Nothing follows the end.",
              some arrow(_, i) "The last step leads to the end.";

    Test(x, y) -> decision(x:i, y:o)
        where exactly 2 arrow(o, _) "A decision has exactly two ways to go.",
              some arrow(_, i) "Every step follows another.";

    // A block runs from the entry of its first node to the entry of whatever follows it.
    Block(x, y) ->
        {action, io}(x:i, o) arrow(o, y) #step
            where one arrow(o, _) "A step leads to exactly one other. Only a decision branches.",
                  some arrow(_, i) "Every step follows another."
      | Block(x, a) Block(a, y) #sequence
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, m) #if
      | Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, b) Block(b, m) #if-else
      | Test(x:m, o) arrow(o, a) Block(a, m) arrow(o, y) #while
      | Block(x:m, a) Test(a, o) arrow(o, m) arrow(o, y) #do-while;
}

text {
    Yes -> caseless "yes" | caseless "y" | caseless "true";
    No -> caseless "no" | caseless "n" | caseless "false";
}

warnings {
    warning decision needs outgoing arrow matching Yes and outgoing arrow matching No
        "{symbol} needs one arrow labelled yes and one labelled no.";
}

// Translations

text {
    Name -> (letter | "_") (letter | digit | "_")*;
    Truth -> (caseless "true" | caseless "false") (space* (";" | "//") any*)?;
    Decimal -> "-"? digit+ "." digit any*;
    Comments -> ("#" except "\n"* newline? space*)*;
    Loop -> (caseless "while" | caseless "until") (" " any*)?;
    Unquoted -> (except "\"'" | "\"" except "\""* "\"" | "'" except "'"* "'")+;
    Ended -> any* (";" | "{" | "}" | "," | "(") | "//" any*;
}

translation answers {
    shared;
    // The answer that leads along one way, given the other way.
    answer(way, other) when way matches No or other matches Yes and not way matches Yes => "no";
    answer(_, _) => "yes";
    // Of two ways that say nothing, the one that was drawn first is yes.
    leads(way, other) when answer(other, way) is "no" or answer(way, other) is "yes" and way before other
        => "yes";
}

translation code {
    shared;
    uses answers;
    #chart(_, _, body, _) => program(body);
    #empty => program(statement(""));
    #step(step, _) => statement(step);
    #sequence(first, rest) => first rest;
    #if(test, in, body, past) => if(condition(test, answer(in, past)), body);
    #if-else(test, a, one, b, other) when leads(a, b) => if(condition(test, "yes"), one, other);
    #if-else(test, _, one, _, other) => if(condition(test, "yes"), other, one);
    #while(test, in, body, out) => while(condition(test, answer(in, out)), body);
    #do-while(body, test, back, out) => do(body, test, answer(back, out));

    condition(test, "no") => negation(condition(test, "yes"));
    condition(test, _) when test.label => "{test.lines| }";
    condition(_, _) => "condition";
    until(test, "no") => condition(test, "yes");
    until(test, _) => condition(test, "no");
    chains(other) when other is #if or other is #if-else => "yes";
    statement(step) => line(step.lines);
    line(line) when line matches Ended => line;
    line(line: "{code} //{remark}") when code matches Unquoted => "{line(code)} // {remark}";
    line(line) => "{line};";
    // A note that opens with the name of the target and a colon holds declarations.
    given(note: note, target) when note is "{name}:{code}" and name.uncapitalised = target => code;
    // Without one, variables are declared from the first value that each is given.
    declarations(target) when given(symbols, target) => given(symbols, target);
    declarations(_) => guess(symbols);
    guess(step: {action, io}) => variable(step.lines);
}

translation python "Python" {
    extension "py";
    uses code;
    program(body) => declarations("python") "" body;
    variable(_) => _;
    statement(step) when step matches Comments => step.label "pass";
    statement(step) => step.label;
    if(test, body) => "if {test}:" "    {body}";
    if(test, body, other) when chains(other) => if(test, body) "el{other}";
    if(test, body, other) => if(test, body) "else:" "    {other}";
    while(test, body) => "while {test}:" "    {body}";
    do(body, test, again) => "while True:" "    {body}" "    if {until(test, again)}:" "        break";
    negation(test) => "not ({test})";
}

translation java "Java" {
    extension "java";
    uses code;
    program(body) => "class Main {" "    {members(body)}" "}";
    members(body) => declarations("java") ""
        "public static void main(String[] args) throws Exception {" "    {body}" "}";
    variable("{name}={value}") when name matches Name and once "{name}" => "static {type(value)} {name};";
    type("\"{_}") => "String";
    type(value) when value matches Truth => "boolean";
    type(value) when value matches Decimal => "double";
    type(_) => "int";
    if(test, body) => "if ({test}) {" "    {body}" "}";
    if(test, body, other) when chains(other) => "{if(test, body)} else {other}";
    if(test, body, other) => "{if(test, body)} else {" "    {other}" "}";
    while(test, body) => "while ({test}) {" "    {body}" "}";
    do(body, test, again) => "do {" "    {body}" "} while ({condition(test, again)});";
    negation(test) => "!({test})";
}

translation pascal "Pascal" {
    extension "pas";
    uses code;
    program(body) => "program Main;" "" declarations("pascal") "" "begin" "  {body}" "end.";
    variable("{name}:={value}") => declare(name, value);
    variable(line) when line is "read({names}){_}" or line is "readln({names}){_}" => declare(names.items, "");
    declare(name, value) when name matches Name and once "{name.capitalised}" => "var {name}: {type(value)};";
    type("'{_}") => "String";
    type(value) when value matches Truth => "Boolean";
    type(value) when value matches Decimal or value is "{_} / {_}" => "Real";
    type(_) => "LongInt";
    if(test, body) => "if {test} then" "begin" "  {body}" "end;";
    if(test, body, other) when chains(other) => "if {test} then" "begin" "  {body}" "end" "else {other}";
    if(test, body, other) => "if {test} then" "begin" "  {body}" "end" "else" "begin" "  {other}" "end;";
    while(test, body) => "while {test} do" "begin" "  {body}" "end;";
    do(body, test, again) => "repeat" "  {body}" "until {until(test, again)};";
    negation(test) => "not ({test})";
}

translation nassi-shneiderman "Nassi-Shneiderman diagram" {
    into "nassi-shneiderman";
    indent while, do-while 32;
    uses answers;
    #chart(_, _, body, _) => Program(body);
    #empty => Program(#statement(statement));
    #step(step, _) => #statement(statement(step));
    #sequence(first, rest) => #sequence(first, rest);
    #if(test, in, body, past) when answer(in, past) is "yes" => #if(if(test), way("yes", body), way("no"));
    #if(test, _, body, _) => #if(if(test), way("yes"), way("no", body));
    #if-else(test, a, one, b, other) when leads(a, b) => #if(if(test), way("yes", one), way("no", other));
    #if-else(test, _, one, _, other) => #if(if(test), way("yes", other), way("no", one));
    #while(test, in, body, out) => #loop(while(loop(test, answer(in, out))), body);
    #do-while(body, test, back, out) => #loop(do-while(loop(test, answer(back, out))), body);

    way(label) => #empty(branch(label));
    way(label, body) => #full(branch(label), body);
    loop(test, "no") => "until {test}";
    loop(test, _) when test matches Loop => "while {test}";
    loop(test, _) => test;
}
