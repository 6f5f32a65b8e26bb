//! draw.io files are read as they look.

use std::path::Path;

use diagrammar_core::{Line, Session, limits};
use diagrammar_formats::{Opened, open, page_count};
use miniz_oxide::deflate::{compress_to_vec, compress_to_vec_zlib};

use crate::support::{assert_noted, files_in, is_accepted, options, outline, refusal};

/// A shape, whose label is its id too unless the id is given, as in `id=label`.
fn shape(name: &str, style: &str, [x, y, width, height]: [i32; 4]) -> String {
    let (id, label) = name.split_once('=').unwrap_or((name, name));
    format!(
        r#"<mxCell id="{id}" value="{label}" style="{style}" vertex="1" parent="1">
        <mxGeometry x="{x}" y="{y}" width="{width}" height="{height}" as="geometry"/></mxCell>"#
    )
}

fn step(name: &str, x: i32, y: i32) -> String {
    shape(name, "", [x, y, 120, 50])
}

/// A line through places, each a shape's id or a point such as `10,20`.
fn line(name: &str, style: &str, places: &str) -> String {
    let (id, label) = name.split_once('=').unwrap_or((name, ""));
    let places: Vec<&str> = places.split(' ').collect();
    let point = |place: &str, role: &str| {
        let point = |(x, y)| format!(r#"<mxPoint x="{x}" y="{y}" {role}/>"#);
        place.split_once(',').map(point).unwrap_or_default()
    };
    let [from, bends @ .., to] = places.as_slice() else { panic!("{name} has no two ends") };
    let bends: String = bends.iter().map(|bend| point(bend, "")).collect();
    format!(
        r#"<mxCell id="{id}" value="{label}" style="{style}" edge="1" parent="1" source="{from}"
        target="{to}"><mxGeometry as="geometry">{}{}<Array as="points">{bends}</Array>
        </mxGeometry></mxCell>"#,
        point(from, r#"as="sourcePoint""#),
        point(to, r#"as="targetPoint""#),
    )
}

const PLAIN: &str = "endArrow=none";

fn page(cells: &[String]) -> String {
    let cells = cells.concat();
    format!(
        r#"<diagram><mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>{cells}</root>
        </mxGraphModel></diagram>"#
    )
}

fn read_as(language: &str, cells: &[String]) -> Opened {
    let text = format!("<mxfile>{}</mxfile>", page(cells));
    open(text.as_bytes(), &options(Some(language), None)).unwrap()
}

/// Checks the edges that the parser sees, the decorations' ids and a note.
#[track_caller]
fn check(cells: &[String], edges: &[&str], decorations: &[&str], note: &str) -> Opened {
    let opened = read_as("graph", cells);
    let diagram = &opened.diagram;
    let seen = outline(&diagram.without_decorations());
    let seen: Vec<&str> = seen.iter().filter_map(|line| line.strip_prefix("edge ")).collect();
    assert_eq!(seen, edges);
    let ids = diagram.nodes().map(|node| &node.id).chain(diagram.edges().map(|edge| &edge.id));
    assert_eq!(ids.filter(|id| diagram.is_decoration(id)).collect::<Vec<_>>(), decorations);
    assert_eq!(
        is_accepted(diagram),
        !edges.iter().any(|edge| edge.split(' ').any(|end| end == "?"))
    );
    assert_noted(&opened, &[note]);
    opened
}

/// `a` above `b` with an arrow between them, and more.
fn pair(more: &[String]) -> Vec<String> {
    [&[step("a", 100, 100), step("b", 100, 400), line("ab", "", "a b")], more].concat()
}

#[test]
fn an_end_on_a_line_goes_where_that_line_goes() {
    let c = step("c", 400, 100);
    let merges = pair(&[c.clone(), line("e", "", "c 460,300 160,300")]);
    check(&merges, &["a -> b", "c -> b"], &[], "end on a line");
    let branches = pair(&[c.clone(), line("e", "", "160,300 460,300 c")]);
    check(&branches, &["a -> b", "a -> c"], &[], "end on a line");
    let backwards = pair(&[c, line("e", "startArrow=classic;endArrow=none", "160,300 460,300 c")]);
    check(&backwards, &["a -> b", "c -> b"], &[], "end on a line");
}

/// Each point is on the line as draw.io draws it, and off the other ways that it might take.
#[test]
fn a_line_runs_where_draw_io_routes_it() {
    for (style, hints, point) in [
        ("", "", "360,275"),
        ("edgeStyle=orthogonalEdgeStyle", "", "560,250"),
        ("edgeStyle=orthogonalEdgeStyle;exitX=0.5;exitY=1", "", "300,425"),
        ("edgeStyle=orthogonalEdgeStyle;entryX=0;entryY=0.5", "", "360,300"),
        ("edgeStyle=orthogonalEdgeStyle;exitX=0.5;exitY=1;entryX=0.5;entryY=0", "", "400,275"),
        ("edgeStyle=orthogonalEdgeStyle;exitX=0;exitY=0.5;entryX=0;entryY=0.5", "", "80,300"),
        ("edgeStyle=orthogonalEdgeStyle", "160,600 560,600 ", "300,600"),
        ("edgeStyle=orthogonalEdgeStyle", "700,125 700,425 ", "700,300"),
        ("edgeStyle=elbowEdgeStyle;elbow=vertical", "400,200 ", "300,200"),
    ] {
        let cells = [
            step("a", 100, 100),
            step("b", 500, 400),
            step("c", 900, 900),
            line("ab", style, &format!("a {hints}b")),
            line("e", "", &format!("c {point}")),
        ];
        check(&cells, &["a -> b", "c -> b"], &[], "end on a line");
    }
}

#[test]
fn an_arrow_leads_through_a_text_in_its_gap_and_a_shape_that_hides_it() {
    let gap = [
        step("c", 500, 100),
        shape("late", "text", [330, 110, 60, 30]),
        line("p", PLAIN, "a late"),
        line("q", "", "late c"),
    ];
    check(&pair(&gap), &["a -> b", "a -> c : late"], &[], "gap of a line");
    check(&pair(&[step("c", 100, 250)]), &["a -> c", "c -> b"], &[], "run under");
    let below = [&[step("c", 100, 250)], &pair(&[])[..]].concat();
    check(&below, &["a -> b"], &[], "");
    let row = [
        shape("entry", "text", [110, 420, 100, 26]),
        step("c", 400, 400),
        line("e", "", "entry c"),
    ];
    check(&pair(&row), &["a -> b", "b -> c"], &[], "");
}

#[test]
fn a_habit_of_gaps_or_of_open_ends_is_no_slip() {
    let gapped = |at: i32, gap: i32| {
        let (name, y) = (format!("s{at}"), 200 * at);
        step(&name, 0, y)
            + &step(&name.replace('s', "t"), 400, y)
            + &line(&format!("e{at}"), "", &format!("{name} {},{}", 400 - gap, y + 25))
    };
    let cells = [gapped(0, 20), gapped(1, 20), gapped(2, 20), gapped(3, 45)];
    check(&cells, &["s0 -> t0", "s1 -> t1", "s2 -> t2", "s3 -> t3"], &[], "point at");
    check(&cells[2..], &["s2 -> t2", "s3 -> ?"], &[], "point at");
}

/// The language that a drawing is guessed to be in, and the codes of its problems.
fn guessed(cells: &[String]) -> (String, Vec<String>) {
    let Opened { diagram, language, .. } =
        open(page(cells).as_bytes(), &options(None, None)).unwrap();
    let (name, session) = (language.name().to_owned(), Session::new(language, diagram).unwrap());
    (name, session.problems().iter().map(|problem| problem.code.to_string()).collect())
}

#[test]
fn a_warning_that_the_eye_would_doubt_is_not_given() {
    let chart = |more: &[String]| {
        let steps = [step("Start", 100, 0), step("End", 100, 600), step("c", 400, 400)];
        let lines = [line("s", "", "Start a"), line("t", "", "b End"), line("u", "", "c b")];
        guessed(&pair(&[&steps, &lines, more].concat()))
    };
    assert_eq!(chart(&[]), ("informal-chart".into(), vec!["unreachable".into()]));
    let behind =
        shape("panel", "", [400, 410, 300, 30]) + &line("v", "entryX=0;entryY=0.5", "a panel");
    assert_eq!(chart(&[behind]), ("graph".into(), vec![]));
    assert_eq!(chart(&[line("in=request", "", "800,425 c")]), ("graph".into(), vec![]));
    assert_eq!(
        chart(&[shape("x", "shape=umlLifeline", [900, 0, 80, 300])]),
        ("graph".into(), vec![])
    );
}

#[test]
fn pieces_are_one_line_and_a_trunk_is_not_counted_twice() {
    let pieces = [
        line("p=back", PLAIN, "20,425 b"),
        line("q", PLAIN, "20,125 20,425"),
        line("r", "", "20,125 a"),
    ];
    check(&pair(&pieces), &["a -> b", "b -> a : back"], &[], "end to end");
    let fork = [
        step("a", 200, 0),
        step("b", 0, 300),
        step("c", 400, 300),
        line("trunk", PLAIN, "a 260,150"),
        line("left", "", "260,150 60,150 b"),
        line("right", "", "260,150 460,150 c"),
    ];
    check(&fork, &["a -> b", "a -> c"], &["trunk"], "only carry");
}

#[test]
fn a_lifeline_stands_for_its_shape() {
    let cells = [
        step("a", 0, 0),
        step("b", 300, 0),
        line("la", PLAIN, "a 60,400"),
        line("lb", PLAIN, "b 360,400"),
        line("m=call", "", "60,200 347,200"),
    ];
    check(&cells, &["a -> b : call"], &["la", "lb"], "only carry");
}

#[test]
fn an_end_reaches_a_caption_a_border_and_what_it_nearly_touches() {
    let icon = shape("i=The long caption", "verticalLabelPosition=bottom", [400, 400, 40, 40]);
    let to_caption = pair(&[icon, line("e", "", "b 160,600 455,600 455,458")]);
    check(&to_caption, &["a -> b", "b -> The long caption"], &[], "attached");
    let icon = shape("i=Caption", "verticalLabelPosition=bottom", [400, 400, 40, 40]);
    let aimed = pair(&[icon, line("e", "", "b 160,600 420,600 420,476")]);
    check(&aimed, &["a -> b", "b -> Caption"], &[], "point at");
    let lane = [shape("lane", "swimlane", [400, 0, 300, 300]), step("c", 500, 200)];
    check(
        &pair(&[lane.concat(), line("e", "", "a 400,125")]),
        &["a -> b", "a -> lane"],
        &[],
        "attached",
    );
    let near = pair(&[step("c", 400, 100), line("e", "", "a 380,125")]);
    check(&near, &["a -> b", "a -> c"], &[], "point at");
}

#[test]
fn a_slip_stays_loose() {
    for places in ["a 370,125", "a 320,125"] {
        let short = pair(&[step("c", 400, 100), line("e=go", "", places)]);
        check(&short, &["a -> ? : go", "a -> b"], &[], "");
    }
    let never_tied = pair(&[step("c", 400, 100), line("e", "", "220,125 350,125")]);
    check(&never_tied, &["a -> ?", "a -> b"], &[], "");
}

#[test]
fn an_arrow_to_nothing_is_a_slip_in_a_flow_and_an_output_among_boxes() {
    let start = step("Start", 100, 0) + &line("s", "", "Start a");
    for (name, places, loose) in [("e=go", "a 360,60", "a -> ? : go"), ("e", "b 160,600", "b -> ?")]
    {
        let open = step("c", 400, 100) + &line(name, "", places);
        let mut edges = ["Start -> a", "a -> b", loose];
        edges.sort_unstable();
        check(&pair(&[start.clone(), open.clone()]), &edges, &[], "");
        let boxes = pair(&[open]);
        check(&boxes, &["a -> b"], &["e"], "outside");
        assert!(!read_as("dfd", &boxes).diagram.is_decoration("e"));
    }
    let and_so_on = pair(&[step("c", 400, 100), line("e", "dashed=1", "a 360,125")]);
    check(&and_so_on, &["a -> b"], &["e"], "outside");
    check(&pair(&[line("e=old", "", "a gone")]), &["a -> b"], &["e"], "does not show");
}

#[test]
fn an_arrow_in_a_picture_is_no_slip() {
    let roads = [line("r", PLAIN, "0,700 900,700"), line("s", PLAIN, "0,800 900,800")];
    let picture = pair(&[roads.concat(), step("c", 400, 100), line("e", "", "a 370,125")]);
    check(&picture, &["a -> b"], &["r", "s", "e"], "outside");
}

#[test]
fn a_page_opens_with_no_file_around_it() {
    let opened = open(page(&pair(&[])).as_bytes(), &options(None, None)).unwrap();
    assert_eq!(opened.diagram.len(), 3);
}

#[test]
fn arrows_from_the_outside_and_from_remarks_are_decorations() {
    check(&pair(&[line("e=request", "", "-50,125 a")]), &["a -> b"], &["e"], "outside");
    let row = pair(&[line("e", "", "a 400,110"), line("f", "", "a 400,140")]);
    check(&row, &["a -> b"], &["e", "f"], "outside");
    let remark = pair(&[shape("slow", "text", [400, 110, 60, 30]), line("e", "", "395,125 a")]);
    check(&remark, &["a -> b"], &["e"], "remark");
}

#[test]
fn legends_titles_badges_and_rules_are_decorations() {
    let sample = [line("k", "", "0,600 80,600"), shape("calls", "text", [90, 585, 60, 30])];
    check(&pair(&sample), &["a -> b"], &["k"], "kept as decorations");
    let key = [shape("Key", "", [400, 0, 200, 200]), step("x", 420, 40), step("y", 420, 120)];
    check(&pair(&key), &["a -> b"], &["Key", "x", "y"], "Legends");
    let unframed =
        [shape("Legend", "text", [400, 0, 80, 30]), step("x", 400, 40), step("y", 400, 110)];
    check(&pair(&unframed), &["a -> b"], &["x", "y"], "Legends");
    check(&pair(&[shape("Orders", "", [0, 0, 400, 40])]), &["a -> b"], &["Orders"], "Titles");
    check(&pair(&[shape("1", "ellipse", [165, 250, 20, 20])]), &["a -> b"], &["1"], "badges");
    check(&pair(&[line("rule", PLAIN, "100,115 220,115")]), &["a -> b"], &["rule"], "Rules");
    check(&pair(&[line("mark", PLAIN, "a 100,140")]), &["a -> b"], &["mark"], "Rules");
    let bracket = shape("brace=", "shape=curlyBracket", [40, 100, 20, 350]);
    check(&pair(&[bracket]), &["a -> b"], &["brace"], "Brackets");
    // A step that was never joined is none of these.
    check(&pair(&[step("forgotten", 100, 0)]), &["a -> b"], &[], "");
}

#[test]
fn parts_and_texts_make_one_shape() {
    let with = |parts: &[String]| [&[step("a", 0, 0), line("e", "", "a x")], parts].concat();
    let laid = with(&[step("x=", 300, 0), shape("Take order", "text", [320, 10, 80, 30])]);
    let opened = check(&laid, &["a -> Take order"], &[], "Text on a shape");
    assert_eq!(opened.diagram.nodes().count(), 2);
    let under =
        with(&[shape("x=", "", [300, 0, 40, 40]), shape("Disk", "text", [290, 45, 60, 20])]);
    check(&under, &["a -> Disk"], &[], "Text beside a shape");
    let asked =
        with(&[shape("x=", "rhombus", [300, 0, 40, 40]), shape("Cold?", "text", [350, 0, 60, 20])]);
    check(&asked, &["a -> Cold?"], &[], "Text beside a shape");
    let cells = with(&[shape("x=D1", "", [300, 0, 30, 50]), step("Orders", 330, 0)]);
    check(&cells, &["a -> D1|Orders"], &[], "Parts");

    let rails = [
        shape("p", "ellipse", [0, 0, 80, 80]),
        line("top", PLAIN, "300,20 400,20"),
        line("bottom", PLAIN, "300,60 400,60"),
        shape("Orders", "text", [320, 25, 60, 30]),
        line("e=order", "", "p 300,40"),
    ];
    let diagram = read_as("dfd", &rails).diagram;
    assert_eq!(outline(&diagram), ["flow p -> Orders : order", "process p", "store Orders"]);
}

#[test]
fn an_entry_arrow_and_a_double_ring_make_an_automaton() {
    let cells = [
        shape("odd", "ellipse", [0, 0, 60, 60]),
        shape("ring=", "ellipse", [200, 0, 60, 60]),
        shape("even", "ellipse", [205, 5, 50, 50]),
        line("e=x", "", "odd ring"),
        line("entry", "", "400,30 ring"),
    ];
    let opened = read_as("automaton", &cells);
    assert_noted(&opened, &["marks the initial state: \"even\""]);
    let kind = &opened.diagram.node("ring").unwrap().kind;
    assert!(kind.contains("initial") && kind.contains("final"), "{kind}");
    assert_eq!(opened.diagram.nodes().count(), 2);
}

#[test]
fn hidden_text_is_left_out() {
    for (html, shown) in [
        ("Cut<span style='color: red; font-size: 0px;'>%3Cmx<b>x</b></span> it", "Cut it"),
        ("<p style='font-size:0'>no<i style='font-size: 0.9em'>yes</i></p>", "yes"),
        ("<div style='display: none'><p>no</div>1 < 2", "1 < 2"),
        ("<style>b {}</style>yes", "yes"),
    ] {
        let cell = shape(&format!("a={}", html.replace('<', "&lt;")), "html=1", [0, 0, 120, 50]);
        let opened = check(&[cell], &[], &[], "hidden text");
        assert_eq!(opened.diagram.node("a").unwrap().label, shown);
    }
}

#[test]
fn short_dashes_are_dots() {
    for (style, stroke) in [
        ("dashed=1;dashPattern=1 4", Some(Line::Dotted)),
        ("dashed=1;dashPattern=8 4 1 4", Some(Line::Dashed)),
        ("dashed=1", Some(Line::Dashed)),
        ("dashPattern=1 4", None),
    ] {
        let diagram = read_as("graph", &pair(&[line("e", style, "b a")])).diagram;
        assert_eq!(diagram.edge("e").unwrap().style.line, stroke, "{style}");
    }
}

fn png(kind: &[u8; 4], data: &[&[u8]]) -> Vec<u8> {
    let chunk = |kind: &[u8], data: &[u8]| {
        [&(data.len() as u32).to_be_bytes(), kind, data, &[0; 4]].concat()
    };
    let chunks = [chunk(b"IHDR", &[0; 13]), chunk(kind, &data.concat()), chunk(b"IEND", &[])];
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunks.concat()].concat()
}

#[test]
fn a_png_opens_from_its_text_chunk() {
    let file = format!("<mxfile>{}{}</mxfile>", page(&pair(&[step("é+", 400, 0)])), page(&[]));
    let escaped: String = file.bytes().map(|byte| format!("%{byte:02X}")).collect();
    let (file, escaped) = (file.as_bytes(), escaped.as_bytes());
    for picture in [
        png(b"tEXt", &[b"mxfile\0", escaped]),
        png(b"zTXt", &[b"mxfile\0\0", &compress_to_vec_zlib(escaped, 1)]),
        png(b"zTXt", &[b"mxGraphModel\0\0", &compress_to_vec(escaped, 1)]),
        png(b"iTXt", &[b"mxfile\0\0\0en\0\0", file]),
        png(b"iTXt", &[b"mxfile\0\x01\0\0\0", &compress_to_vec_zlib(file, 1)]),
    ] {
        let diagram = open(&picture, &options(Some("graph"), None)).unwrap().diagram;
        assert_eq!(outline(&diagram), ["edge a -> b", "node a", "node b", "node é+"]);
        assert_eq!(page_count(&picture), 2);
    }
}

#[test]
fn a_png_with_no_sound_diagram_is_refused_with_the_cause() {
    let bare = png(b"tEXt", &[b"Title\0A cat"]);
    assert!(refusal(&bare).contains("only a picture"));
    assert!((8..bare.len()).all(|cut| refusal(&bare[..cut]).contains("cut off")));
    assert!(refusal(png(b"zTXt", &[b"mxfile\0\0\xff\xff"])).contains("damaged"));
    let huge = compress_to_vec_zlib(&vec![b' '; limits::FILE_BYTES + 1], 1);
    assert!(refusal(png(b"zTXt", &[b"mxfile\0\0", &huge])).contains("over the limit"));
}

#[test]
fn real_drawings_keep_no_loose_end() {
    let Some(corpus) = std::env::var_os("DIAGRAMMAR_CORPUS") else {
        return eprintln!("skipped: DIAGRAMMAR_CORPUS is not set");
    };
    let files = files_in(&Path::new(&corpus).with_file_name("wild").join("drawio"));
    assert!(files.len() >= 30);
    for path in files {
        let opened = open(&std::fs::read(&path).unwrap(), &options(Some("graph"), None)).unwrap();
        let is_empty = opened.diagram.nodes().next().is_none();
        assert!(is_empty || is_accepted(&opened.diagram), "{}", path.display());
    }
}
