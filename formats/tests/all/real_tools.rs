//! The programs that own the formats accept our exports. `scripts/test` installs them.

use std::process::Command;

use diagrammar_core::Diagram;
use diagrammar_formats::{Format, export, language_of};
use diagrammar_testkit::programs::{run, skip};
use serde_json::Value;

use crate::support::{opened, specimens, tests_folder};

fn exports(seeds: u64, format: Format) -> Vec<(Diagram, String)> {
    let written =
        |(diagram, language)| (export(&diagram, &language, format).unwrap().text, diagram);
    specimens(seeds).into_iter().map(written).map(|(text, diagram)| (diagram, text)).collect()
}

fn attached(diagram: &Diagram) -> impl Iterator<Item = &diagrammar_core::Edge> {
    diagram.edges().filter(|edge| edge.from.node().and(edge.to.node()).is_some())
}

fn ink(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || c == '\u{200b}', "")
}

#[test]
fn graphviz_draws_our_labels_as_text() {
    for (diagram, text) in exports(5, Format::Dot) {
        let Some(output) = run(Command::new("dot").arg("-Tjson"), text.clone()) else { return };
        let graph: Value = serde_json::from_slice(&output).unwrap();
        let list = |name: &str| graph[name].as_array().cloned().unwrap_or_default();
        let drawn = |object: &Value| -> String {
            ink(&object["_ldraw_"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|step| step["text"].as_str())
                .collect::<String>())
        };
        let language = language_of(&diagram).unwrap();
        let marks: Vec<&str> = language.kinds().iter().map(|kind| &*kind.mark).collect();
        let (objects, edges) = (list("objects"), list("edges"));
        let shown: Vec<String> = objects.iter().chain(&edges).map(drawn).collect();
        let labels = diagram
            .nodes()
            .map(|node| &node.label)
            .chain(attached(&diagram).map(|edge| &edge.label));
        for label in labels.filter(|label| !label.contains("--")) {
            assert!(
                marks.iter().any(|mark| shown.contains(&ink(&format!("{mark}{label}"))))
                    || ink(label).is_empty(),
                "{label:?} in {shown:#?}\n{text}"
            );
        }
        assert_eq!(
            edges
                .iter()
                .filter(|edge| edge["kind"].as_str().is_some_and(|kind| !kind.is_empty()))
                .count(),
            attached(&diagram).count()
        );
    }
}

/// What the real Mermaid makes of each text, or `None` if it is not installed.
pub(crate) fn ask_mermaid(texts: &[&str]) -> Option<Vec<Value>> {
    let folder = tests_folder().join("mermaid");
    if !folder.join("node_modules").is_dir() {
        return skip("Mermaid");
    }
    let input = serde_json::to_string(texts).unwrap();
    let output = run(Command::new("node").arg(folder.join("parse.js")), input)?;
    let results: Vec<Value> = serde_json::from_slice(&output).unwrap();
    assert_eq!(results.len(), texts.len());
    Some(results)
}

#[test]
fn mermaid_parses_our_labels_as_text() {
    let exports = exports(15, Format::Mermaid);
    let texts: Vec<&str> = exports.iter().map(|(_, text)| text.as_str()).collect();
    for text in &texts {
        assert_eq!(opened(text).flaws, [], "{text}");
    }
    let Some(results) = ask_mermaid(&texts) else { return };
    for ((diagram, text), result) in exports.iter().zip(results) {
        assert!(result["error"].is_null(), "{}\n{text}", result["error"]);
        let list = |name: &str| -> Vec<String> {
            result[name]
                .as_array()
                .unwrap()
                .iter()
                .map(|label| ink(label.as_str().unwrap()))
                .collect()
        };
        let (labels, edges) = (list("labels"), list("edges"));
        let hidden = text.matches("%% diagrammar hidden").count();
        assert_eq!(edges.len() + hidden, attached(diagram).count(), "{text}");
        for edge in attached(diagram).filter(|_| hidden == 0) {
            assert!(edges.contains(&ink(&edge.label)), "{:?} in {edges:#?}\n{text}", edge.label);
        }
        // Mermaid has no place for the labels of these.
        let unlabelled =
            ["choice", "fork", "join", "region", "history", "initial", "final", "package", "note"];
        for node in diagram
            .nodes()
            .filter(|node| !unlabelled.contains(&&*node.kind) && !node.label.contains("--"))
        {
            assert!(labels.contains(&ink(&node.label)), "{:?} in {labels:#?}\n{text}", node.label);
        }
    }
}

#[test]
fn svg_renders_outside_a_browser() {
    for (_, text) in exports(1, Format::Svg).into_iter().rev().take(16) {
        let Some(png) =
            run(Command::new("rsvg-convert").args(["--width", "200", "--keep-aspect-ratio"]), text)
        else {
            return;
        };
        assert!(png.starts_with(b"\x89PNG"));
    }
}
