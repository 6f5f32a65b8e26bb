//! Each reader, on a sample that uses what real files do.

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use diagrammar_core::Point;
use diagrammar_formats::{Format, Opened, open};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::support::{assert_noted, assert_outline, is_accepted, opened, options, outline, sample};

fn check(name: &str, format: Format, language: &str, expected: &str) -> Opened {
    let opened = opened(&sample(name));
    assert_eq!((opened.format, opened.diagram.language()), (format, language));
    assert_outline(&opened.diagram, expected);
    assert_eq!(is_accepted(&opened.diagram), !expected.contains("-> ?"));
    opened
}

fn page(name: &str, page: &str) -> Opened {
    open(sample(name).as_bytes(), &options(None, Some(page))).unwrap()
}

#[test]
fn mermaid_flowchart() {
    let opened = check(
        "kitchen.flow.mmd",
        Format::Mermaid,
        "flowchart",
        "
        start Open
        io Ask: tea (hot)?
        decision Tea?
        lane At the bar
        action At the bar > Brew|3 < 4
        action At the bar > Grind
        action Serve crème
        end Shut
        arrow Open -> Ask: tea (hot)?
        arrow Ask: tea (hot)? -> Tea?
        arrow Tea? -> At the bar > Brew|3 < 4 : yes
        arrow Tea? -> At the bar > Grind : no
        arrow At the bar > Brew|3 < 4 -> Serve crème
        arrow At the bar > Grind -> Serve crème
        arrow Serve crème -> Shut",
    );
    assert_noted(&opened, &["title: \"Café\"", "Styles", "Invisible links left out: 1"]);
    assert_eq!(
        [opened.line("which"), opened.line("grind"), opened.line("e1")],
        [Some(7), Some(9), Some(7)]
    );
}

#[test]
fn mermaid_state_diagram() {
    check("kettle.state.mmd", Format::Mermaid, "statechart", "
        initial (initial)
        final (final)
        choice (choice)
        note Unplug at night
        state Off|entry / rest
        state Switched on
        region Switched on > (region)
        region Switched on > (region)
        initial Switched on > (region) > (initial)
        initial Switched on > (region) > (initial)
        state Switched on > (region) > Heating
        state Switched on > (region) > Warm
        state Switched on > (region) > Lit
        transition (initial) -> Off|entry / rest
        transition Switched on > (region) > (initial) -> Switched on > (region) > Heating
        transition Switched on > (region) > (initial) -> Switched on > (region) > Lit
        transition Switched on > (region) > Heating -> Switched on > (region) > Warm : boiled [full] / beep
        transition Off|entry / rest -> (choice) : press
        transition (choice) -> Switched on : [water]
        transition (choice) -> (final) : [else]");
}

#[test]
fn mermaid_class_diagram() {
    let expected = "
        package zoo
        package zoo > animals
        class ANIMAL
        class OWL
        note zoo > animals > Sleeps by day
        interface Flies
        interface Hunts
        class Cage
        class Wing
        class Keeper
        inherits OWL -> ANIMAL
        implements OWL -> Flies
        implements OWL -> Hunts
        aggregation Cage '1' -> ANIMAL '0..*' : keeps
        composition OWL -> Wing
        dependency Keeper -> Cage"
        .replace(
            "ANIMAL",
            "zoo > animals > «abstract»|Animal<T>|--|+List<Map<K,V>> meals|--|+feed(food) bool",
        )
        .replace("OWL", "zoo > animals > Barn owl|--|--|~hoot()");
    let opened = check("zoo.class.mmd", Format::Mermaid, "class", &expected);
    assert_noted(&opened, &["realized: \"Hunts\"", "UML allows there: \"Flies\""]);
}

#[test]
fn dot() {
    let opened = check(
        "turnstile.gv",
        Format::Dot,
        "automaton",
        r#"
        group Gate & lock
        initial-final Gate & lock > locked|"shut"
        state Gate & lock > open é
        state broken
        transition Gate & lock > locked|"shut" -> Gate & lock > open é : coin, token
        transition Gate & lock > open é -> Gate & lock > locked|"shut" : push
        transition broken -> Gate & lock > locked|"shut" : push
        transition Gate & lock > open é -> broken : kick"#,
    );
    assert_noted(&opened, &["marks the initial state", "Invisible edges left out: 1"]);
    assert_eq!(opened.line("broken"), Some(13));
}

#[test]
fn drawio() {
    let opened = check(
        "door.drawio",
        Format::Drawio,
        "flowchart",
        "
        lane Guest
        start Guest > Arrive
        decision Guest > Zoë in?
        action Guest > Wait|a < b
        end Guest > Enter
        note Knock first
        arrow Guest > Arrive -> Guest > Zoë in?
        arrow Guest > Zoë in? -> Guest > Wait|a < b : no
        arrow Guest > Zoë in? -> Guest > Enter : yes
        arrow Guest > Wait|a < b -> ?",
    );
    assert_noted(&opened, &["legend", "page 2 of 2", "touch: \"Enter\"", "label: \"yes\""]);
    assert_eq!((opened.pages, opened.page), (vec!["Key".to_owned(), "Door".to_owned()], 1));
    assert_eq!(opened.diagram.node("w").unwrap().position, Some(Point { x: 420.0, y: 230.0 }));
    for name in ["1", "Key"] {
        assert_outline(&page("door.drawio", name).diagram, "node Decision");
    }
}

#[test]
fn drawio_compressed_and_in_a_picture() {
    let plain = sample("door.drawio");
    let model = &plain[plain.rfind("<mxGraphModel>").unwrap()..plain.rfind("</diagram>").unwrap()];
    let escaped = utf8_percent_encode(model, NON_ALPHANUMERIC).to_string();
    let packed = STANDARD.encode(miniz_oxide::deflate::compress_to_vec(escaped.as_bytes(), 6));
    let file = format!("<mxfile><diagram>{packed}</diagram></mxfile>");
    let picture = format!(r#"<!DOCTYPE svg><svg content="{}"/>"#, file.replace('<', "&lt;"));
    for text in [model, &file, &picture] {
        assert_eq!(outline(&opened(text).diagram), outline(&opened(&plain).diagram));
    }
}

#[test]
fn jflap() {
    let opened = check(
        "parity.jff",
        Format::Jflap,
        "automaton",
        "
        initial-final pair
        state impair|é
        note Counts a & b
        transition pair -> impair|é : a
        transition impair|é -> pair",
    );
    // JFLAP gives the centre.
    assert_eq!(opened.diagram.node("q0").unwrap().position, Some(Point { x: 72.0, y: 72.0 }));
    assert_eq!(opened.diagram.edges().next().unwrap().waypoints, [Point { x: 200.0, y: 60.0 }]);
    check("single.jflap", Format::Jflap, "automaton", "initial p\nfinal q\ntransition p -> q : x");
}

#[test]
fn scxml() {
    let expected = "
        initial (initial)
        state OFF
        fork (fork)
        state on
        region on > colour
        initial on > colour > (initial)
        history on > colour > last *
        state on > colour > red
        region on > (region)
        initial on > (region) > (initial)
        state on > (region) > fast
        final été
        transition (initial) -> OFF
        transition OFF -> (fork) : tap [n < 3] / raise woke
        transition (fork) -> on > colour > red
        transition (fork) -> on > (region) > fast
        transition on > colour > (initial) -> on > colour > red
        transition on > colour > last * -> on > colour > red
        transition on > (region) > (initial) -> on > (region) > fast
        transition on > (region) > fast -> été : cut"
        .replace("OFF", "off|entry / n = 0|poke / ouch|do / invoke timer");
    let opened = check("lamp.scxml", Format::Scxml, "statechart", &expected);
    assert_noted(&opened, &["\"datamodel\"", "no target", "several targets", "implied", "invoke"]);
    assert_outline(
        &page("lamp.scxml", "timer").diagram,
        "initial (initial)\nfinal rung\ntransition (initial) -> rung",
    );
}

#[test]
fn pnml() {
    let opened = check(
        "press.pnml",
        Format::Pnml,
        "petri",
        "
        place pâte|7 •
        place ••
        group Oven
        transition Oven > bake
        arc pâte|7 • -> Oven > bake : 2
        arc Oven > bake -> ••",
    );
    assert_noted(&opened, &["\"rate\"", "References", "repeat an id"]);
}

#[test]
fn threat_dragon() {
    let opened = check(
        "mail.v2.json",
        Format::ThreatDragon,
        "dfd",
        "
        boundary Server
        entity Employé
        process Server > Relay
        store Server > Spool
        flow Employé -> Server > Relay : SMTP
        flow Server > Relay <-> Server > Spool : queue",
    );
    assert_noted(&opened, &["\"Firewall\"", "Threats left out: 1", "touch: \"Spool\""]);
    check(
        "mail.v1.json",
        Format::ThreatDragon,
        "dfd",
        "entity Reader\nprocess Fetch\nflow Fetch -> Reader : IMAP",
    );
}

#[test]
fn markdown() {
    let opened = check(
        "guide.md",
        Format::Mermaid,
        "informal-chart",
        "
        action wash
        action dry
        arrow wash -> dry",
    );
    assert_noted(&opened, &["Passed over", "page 1 of 2"]);
    assert_eq!(opened.line("wash"), Some(18));
    assert_outline(&page("guide.md", "2").diagram, "node a\nnode b\nedge a -> b");
}

#[test]
fn our_own_file_gives_lines_too() {
    let opened = opened(&sample("version-1.diagram.json"));
    assert_eq!([opened.line("customer"), opened.line("notice")], [Some(5), Some(16)]);
}

#[test]
fn positions_in_text_formats_are_kept() {
    let corner = |text: &str, id: &str| opened(text).diagram.node(id).unwrap().position.unwrap();
    // Graphviz counts upwards, in points that are doubled here.
    let placed = r#"graph { a [pos="0,100"]; b [pos="150,0"]; a -- b }"#;
    let [a, b] = ["a", "b"].map(|id| corner(placed, id));
    assert_eq!((b.x - a.x, b.y - a.y), (300.0, 200.0));
    for state in [
        r#"<state id="s" xmlns:v="urn:v" v:xywh="30 40 120 60"/>"#,
        r#"<state id="s"><q:editorinfo xmlns:q="urn:q" scenegeometry="90;70;30;40;120;60"/></state>"#,
    ] {
        assert_eq!(corner(&format!("<scxml>{state}</scxml>"), "s"), Point { x: 30.0, y: 40.0 });
    }
}

#[test]
fn a_drawing_is_enlarged_only_if_its_shapes_would_collide() {
    let net = |gap: u32| {
        let place = |id: &str, x: u32| {
            format!("<place id='{id}'><graphics><position x='{x}' y='0'/></graphics></place>")
        };
        let opened =
            opened(&format!("<pnml><net>{}{}</net></pnml>", place("a", 0), place("b", gap)));
        let [a, b] = ["a", "b"].map(|id| opened.diagram.node(id).unwrap().position.unwrap().x);
        (b - a, opened.notes.len())
    };
    assert_eq!([net(100), net(40)], [(100.0, 0), (64.0, 1)]);
}

#[test]
fn a_drawio_elbow_between_wide_shapes_stays_where_it_was_drawn() {
    let shape = |id: &str, y: u32| {
        format!(
            "<mxCell id='{id}' vertex='1'><mxGeometry y='{y}' width='400' height='60'/></mxCell>"
        )
    };
    let elbow = "<mxCell id='e' edge='1' source='a' target='b' style='edgeStyle=elbowEdgeStyle'>\
        <mxGeometry><Array as='points'><mxPoint x='50' y='100'/></Array></mxGeometry></mxCell>";
    let text = format!(
        "<mxGraphModel><root>{}{}{elbow}</root></mxGraphModel>",
        shape("a", 0),
        shape("b", 200)
    );
    assert_eq!(opened(&text).diagram.edge("e").unwrap().waypoints, [Point { x: 50.0, y: 130.0 }]);
}

#[test]
fn a_files_own_direction_is_followed() {
    let mut options = options(None, None);
    options.lay_out = true;
    for (way, across) in [("LR", true), ("TD", false)] {
        let diagram = open(format!("graph {way}; a --> b & c; d --> b").as_bytes(), &options)
            .unwrap()
            .diagram;
        let [a, b, d] = ["a", "b", "d"].map(|id| diagram.node(id).unwrap().position.unwrap());
        assert!(if across { a.x == d.x && a.x < b.x } else { a.y == d.y && a.y < b.y });
    }
}
