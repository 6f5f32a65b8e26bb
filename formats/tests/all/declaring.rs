//! Comments that declare a language.

use diagrammar_formats::{NamedLanguage, OpenOptions, open};

const DRAWIO: &str = r#"<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>
<mxCell id="a" value="A" vertex="1" parent="1"><mxGeometry width="80" height="40" as="geometry"/></mxCell>
</root></mxGraphModel>"#;

fn asking_for(name: &str) -> OpenOptions {
    let mut options = OpenOptions::default();
    options.language = Some(NamedLanguage::shipped(name).unwrap());
    options
}

#[test]
fn a_comment_does_what_the_option_does() {
    for text in [
        "%% diagrammar: dfd\nflowchart TD\na --> b",
        "flowchart TD\n  a --> b\n  %%diagrammar:dfd, since it is one\n",
        "// diagrammar: dfd\ndigraph { a -> b }",
        "# diagrammar: dfd\ndigraph { a -> b }",
        "digraph { a -> b [label=\"\\\"\"] /*diagrammar: dfd*/ }",
        "/*\n * Orders\n * diagrammar: dfd\n */\ndigraph { a -> b }",
        &format!("<?xml version=\"1.0\"?>\n<!-- diagrammar: dfd -->\n{DRAWIO}"),
        "<!-- diagrammar: dfd -->\n\n```mermaid\ngraph TD\na --> b\n```\n",
        "Text\n<!-- diagrammar: petri -->\n```dot\ndigraph { a -> b } // diagrammar: dfd\n```\n",
    ] {
        let opened = open(text.as_bytes(), &OpenOptions::default()).unwrap();
        let silent = text.replace("diagrammar", "other");
        assert_eq!(opened.diagram, open(silent.as_bytes(), &asking_for("dfd")).unwrap().diagram);
        assert!(!opened.guessed, "{text}");
        assert_eq!(
            open(text.as_bytes(), &asking_for("graph")).unwrap().diagram.language(),
            "graph"
        );
    }
}

#[test]
fn other_text_declares_nothing() {
    for text in [
        "digraph { a [label=\"\n// diagrammar: latin\"] }",
        "digraph { a [label=<\n# diagrammar: latin>] }",
        "graph TD\n%% see diagrammar: latin\na[diagrammar: latin]",
        "graph TD\n%% diagrammar: ignore\na --> b",
        "<!-- diagrammar: latin -->\nText\n```mermaid\ngraph TD\na --> b\n```\n",
        &DRAWIO.replace("<root>", "<root><![CDATA[<!-- diagrammar: latin -->]]>"),
    ] {
        assert!(open(text.as_bytes(), &OpenOptions::default()).unwrap().guessed, "{text}");
    }
}

#[test]
fn an_unknown_name_is_refused_with_its_line() {
    let text = b"# Guide\n\n```mermaid\ngraph TD\n%% diagrammar: latin\na --> b\n```\n";
    let error = open(text, &OpenOptions::default()).unwrap_err().to_string();
    assert!(error.starts_with("Line 5: There is no language \"latin\"."), "{error}");
    assert!(open(text, &asking_for("graph")).is_ok());
}
