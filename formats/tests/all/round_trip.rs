//! Export then import keeps the structure and the labels.

use diagrammar_core::{Diagram, Edit, Node};
use diagrammar_formats::{Format, NamedLanguage, export, language_of, open};

use crate::support::{
    examples, fitting_formats, is_accepted, opened, options, outline, sample, specimens,
};

/// What a format must keep: everything, but for what its notes said was left out.
fn expected(diagram: &Diagram, notes: &[String]) -> Diagram {
    let said = |part: &str| notes.iter().any(|note| note.contains(part));
    let mut edits = Vec::new();
    for mut edge in diagram.edges().cloned() {
        edge.two_way &= !said("second head");
        let loose = edge.from.node().and(edge.to.node()).is_none();
        edits.push(if loose && said("loose end") {
            Edit::Remove(edge.id)
        } else {
            Edit::put(edge)
        });
    }
    for mut node in diagram.nodes().filter(|_| said("Left out groups")).cloned() {
        node.parent = None;
        edits.push(if node.kind == "group" { Edit::Remove(node.id) } else { Edit::put(node) });
    }
    let mut diagram = diagram.clone();
    diagram.apply(&edits).unwrap();
    diagram
}

#[test]
fn every_format_keeps_structure_and_labels() {
    let mut trips = 0;
    for (diagram, language) in specimens(20) {
        for format in fitting_formats(&language).filter(|format| *format != Format::Tikz) {
            let exported = export(&diagram, &language, format).unwrap();
            let back = opened(&exported.text);
            // SCXML has one language, which is strict.
            let name = if format == Format::Scxml { "statechart" } else { diagram.language() };
            assert_eq!((back.format, back.diagram.language()), (format, name));
            let (wanted, found) =
                (outline(&expected(&diagram, &exported.notes)), outline(&back.diagram));
            let differing = wanted.iter().zip(&found).find(|(wanted, found)| wanted != found);
            assert!(wanted == found, "{format:?}: {differing:#?}\n{}", exported.text);
            trips += 1;
        }
    }
    assert!(trips > 1_000);
}

#[test]
fn pictures_and_drawings_keep_positions_and_the_verdict() {
    for diagram in examples() {
        let language = language_of(&diagram).unwrap();
        let through = |format| opened(&export(&diagram, &language, format).unwrap().text).diagram;
        assert_eq!(through(Format::Svg), diagram);
        let drawn = through(Format::Drawio);
        assert!(
            diagram.nodes().all(|node| drawn.node(&node.id).unwrap().position == node.position)
        );
        assert_eq!(is_accepted(&drawn), is_accepted(&diagram));
    }
}

#[test]
fn any_id_can_be_exported() {
    let ids = [
        "",
        "0",
        "1",
        "end",
        "a b",
        "a\"b\\",
        "<&>",
        "n1",
        "cluster_a",
        "entry a",
        "a",
        "classDef",
        "\n",
        "é",
    ];
    for (name, kind) in [
        ("graph", "node"),
        ("automaton", "initial"),
        ("statechart", "state"),
        ("class", "class"),
        ("petri", "place"),
    ] {
        let named = NamedLanguage::shipped(name).unwrap();
        let node = |id: &str| {
            let mut node = Node::new(id, kind);
            id.clone_into(&mut node.label);
            node.into()
        };
        let diagram = Diagram::from_symbols(name, ids.map(node)).unwrap();
        for format in fitting_formats(named.language()).filter(|format| *format != Format::Tikz) {
            let text = export(&diagram, named.language(), format).unwrap().text;
            assert_eq!(outline(&opened(&text).diagram), outline(&diagram), "{text}");
        }
    }
}

#[test]
fn a_users_language_is_found_again_when_named() {
    let own = NamedLanguage::own("language mine \"Mine\" { extends \"dfd\"; }").unwrap();
    let mut choice = options(None, None);
    choice.language = Some(own.clone());
    let diagram = open(sample("mail.v2.json").as_bytes(), &choice).unwrap().diagram;
    assert_eq!(
        opened(&export(&diagram, own.language(), Format::Svg).unwrap().text).diagram,
        diagram
    );
    for format in [Format::Dot, Format::Mermaid, Format::Drawio] {
        let exported = export(&diagram, own.language(), format).unwrap();
        assert!(exported.notes.concat().contains("language's own text"));
        let back = open(exported.text.as_bytes(), &choice).unwrap().diagram;
        assert_eq!((outline(&back), back.definition()), (outline(&diagram), diagram.definition()));
    }
}

#[test]
fn a_format_that_does_not_fit_is_refused_with_those_that_do() {
    let welcome = opened(&sample("version-1.diagram.json"));
    let message =
        export(&welcome.diagram, &welcome.language, Format::Pnml).unwrap_err().to_string();
    assert!(
        message.contains("dfd cannot be written as PNML") && message.contains("mermaid"),
        "{message}"
    );
}

#[test]
fn jflap_gets_a_transition_for_each_listed_symbol() {
    let list = opened("digraph { a [shape=doublecircle]; a -> a [label=\"x, y, λ\"] }");
    let text = export(&list.diagram, &list.language, Format::Jflap).unwrap().text;
    let reads: Vec<&str> =
        text.split("<read>").skip(1).map(|rest| rest.split('<').next().unwrap()).collect();
    assert_eq!(reads, ["x", "y", ""]);
}

#[test]
fn svg_labels_are_plain_text() {
    for (diagram, language) in specimens(2) {
        let text = export(&diagram, &language, Format::Svg).unwrap().text;
        let picture = roxmltree::Document::parse(&text).unwrap();
        let allowed = ["svg", "title", "metadata", "diagrammar", "rect", "g", "path", "text"];
        let elements = || picture.descendants().filter(roxmltree::Node::is_element);
        assert!(elements().all(|element| allowed.contains(&element.tag_name().name())));
        for node in diagram.nodes() {
            let group =
                elements().find(|element| element.attribute("data-id") == Some(&node.id)).unwrap();
            let shown: String = group
                .children()
                .filter(roxmltree::Node::is_element)
                .filter_map(|text| text.text())
                .collect();
            let ink = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '-', "");
            // A few tokens under a place's name are drawn as dots, one path for each.
            let name =
                if node.kind == "place" { node.label.trim_end_matches('•') } else { &node.label };
            let dots = node.label[name.len()..].chars().count();
            assert!(
                dots == 0
                    || group.children().filter(|child| child.has_tag_name("path")).count()
                        == 1 + dots
            );
            assert!(ink(&shown).ends_with(&ink(name)), "{shown:?} for {:?}", node.label);
        }
    }
}

#[test]
fn tikz_labels_are_escaped() {
    let text = r#"{"diagrammar": 1, "language": "graph", "nodes": [
        {"id": "a", "kind": "node", "width": 900, "label": "\\input{x} 5% $a_1^2$ #&~ <|> -- }"}]}"#;
    let diagram = opened(text);
    let tikz = export(&diagram.diagram, &diagram.language, Format::Tikz).unwrap().text;
    let escaped = r"{\textbackslash{}input\{x\} 5\% \$a\_1\textasciicircum{}2\$ \#\&\textasciitilde{} \textless{}\textbar{}\textgreater{} -{}- \}};";
    assert!(tikz.contains(escaped), "{tikz}");
}

#[test]
fn an_edit_to_exported_scxml_is_seen() {
    let chart = opened("stateDiagram\n [*] --> a\n a --> a : tick,tock [n>1]/count");
    let text = export(&chart.diagram, &chart.language, Format::Scxml).unwrap().text;
    let label = |text: &str| {
        opened(text).diagram.edges().map(|edge| edge.label.clone()).collect::<String>()
    };
    assert_eq!(label(&text), "tick,tock [n>1]/count");
    assert_eq!(label(&text.replace("tick tock", "tick")), "tick [n>1] / count");
    assert_eq!(label(&text.replace("cond=\"n", "cond=\"m")), "tick tock [m>1] / count");
}
