// Python, Java and Pascal, for the languages that draw programs. Users' languages include this too,
// so what it asks for and what it offers must stay.
//
// The language adds to `code` a rule for each of its productions, from these helpers:
//     program(body)   statement(step)   condition(test, answer)
//     if(condition, body)   if(condition, body, other)   while(condition, body)   do(body, test, answer)
// An answer is "yes" or "no". The language also defines:
//     chains(other)   which holds if the block is one `if`, to be joined to the `else` before it
//     guess(symbol)   which calls `variable` on each line of a symbol that is a step

text {
    Name -> (letter | "_") (letter | digit | "_")*;
    Truth -> (caseless "true" | caseless "false") (space* (";" | "//") any*)?;
    Decimal -> "-"? digit+ "." digit any*;
    Comments -> ("#" except "\n"* newline? space*)*;
    Unquoted -> (except "\"'" | "\"" except "\""* "\"" | "'" except "'"* "'")+;
    Ended -> any* (";" | "{" | "}" | "," | "(") | "//" any*;
}

translation code {
    shared;
    condition(test, "no") => negation(condition(test, "yes"));
    condition(test, _) when test.label => "{test.lines| }";
    condition(_, _) => "condition";
    until(test, "no") => condition(test, "yes");
    until(test, _) => condition(test, "no");
    statement(step) => line(step.lines);
    line(line) when line matches Ended => line;
    line(line: "{code} //{remark}") when code matches Unquoted => "{line(code)} // {remark}";
    line(line) => "{line};";
    // A note that opens with the name of the target and a colon holds declarations.
    given(note: note, target) when note is "{name}:{code}" and name.uncapitalised = target => code;
    // Without one, variables are declared from the first value that each is given.
    declarations(target) when given(symbols, target) => given(symbols, target);
    declarations(_) => guess(symbols);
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
