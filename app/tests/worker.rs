//! The worker's handlers, called through the encoding that the page uses.

use diagrammar_app::messages::editing::{Adopt, Adopted, Change, Check, ListStarts, Rewrite};
use diagrammar_app::messages::files::{Export, Open};
use diagrammar_app::messages::running::{ReadWord, SendEvents, Sent};
use diagrammar_app::messages::translating::{Preview, Translate};
use diagrammar_app::messages::{Call, Snapshot, decode, encode};
use diagrammar_app::worker::answer;
use diagrammar_core::Diagram;
use diagrammar_formats::Format;
use diagrammar_languages::{EXAMPLES, source};

fn call<C: Call>(call: C) -> Result<C::Reply, String> {
    decode(&answer(&encode(&call.into())))?
}

fn example(name: &str) -> Snapshot {
    let file = EXAMPLES.iter().find(|file| file.name == name).unwrap();
    Snapshot::of(&Diagram::from_json(file.text).unwrap())
}

#[test]
fn a_file_is_opened_and_exported() {
    let opened = call(Open { bytes: b"digraph { a -> b }".into(), ..Open::default() }).unwrap();
    assert!(!opened.origin.is_ours);
    let exported = call(Export { diagram: opened.diagram, format: Format::Mermaid }).unwrap();
    assert!(exported.text.contains("-->"));
}

#[test]
fn a_request_that_cannot_be_read_is_refused() {
    let reply: Result<(), String> = decode(&answer(&[0xff; 3])).unwrap();
    assert!(reply.unwrap_err().contains("Reload the page"));
}

#[test]
fn the_stretches_of_a_translation_make_up_its_text() {
    let diagram = example("structured-flowchart-euclid");
    let made = call(Translate { diagram, wanted: Some("no such".into()) }).unwrap();
    assert_eq!(made.target.as_ref(), made.targets.first());
    let Ok(made) = made.result else { panic!("it is green") };
    let Preview::Text { stretches, is_cut: false } = made.preview else { panic!("it is short") };
    assert!(stretches.contains(&("print(a)".into(), Some("out".into()))));
    assert_eq!(stretches.into_iter().map(|(text, _)| text).collect::<String>(), made.text);
}

#[test]
fn a_word_is_read_no_further_than_it_goes() {
    let diagram = example("automaton-ends-in-abb");
    let list = vec!["babb".into(), "ε".into()];
    let reading = call(ReadWord { diagram, word: "abb".into(), step: 99, list }).unwrap();
    assert_eq!((reading.step, reading.accepted), (3, true));
    assert_eq!(reading.parts, ["ab", "b", ""]);
    assert_eq!(reading.verdicts, [(true, "babb".into()), (false, "ε".into())]);
}

#[test]
fn a_statechart_waits_for_the_answer_to_a_guard() {
    let run = |answers: Vec<(String, bool)>| {
        let sent = vec![Sent::default(), Sent { event: Some("submit".into()), answers }];
        call(SendEvents { diagram: example("statechart-order"), sent }).unwrap()
    };
    assert_eq!(run(Vec::new()).question.unwrap().guard, "in stock");
    let answered = run(vec![("in stock".into(), false)]);
    assert!(answered.finished);
    assert_eq!(answered.log[1].lines[0], "[in stock] does not hold");
}

#[test]
fn places_in_a_text_are_counted_as_the_browser_counts_them() {
    let text = source("dfd").unwrap().replace("Data-flow diagram", "Flüsse 🌊");
    let text = text.replace("shape rails", "shape rials");
    let [from, to] = call(Check(text.clone())).unwrap().faults[0].range;
    let units: Vec<u16> = text.encode_utf16().collect();
    assert_eq!(String::from_utf16_lossy(&units[from..to]), "rials");
}

#[test]
fn symbols_follow_a_kind_that_is_renamed() {
    let file = r#"{"diagrammar": 1, "language": "dfd", "nodes": [{"id": "s", "kind": "store"}]}"#;
    let diagram = Snapshot::of(&Diagram::from_json(file).unwrap());
    let text = source("dfd").unwrap().to_owned();
    let offset = text[..text.find("store(Area").unwrap()].encode_utf16().count();
    let text = call(Rewrite { text, change: Change::Rename { offset, name: "depot".into() } });
    let adopted = call(Adopt { diagram, text: text.unwrap(), choices: Vec::new() }).unwrap();
    let Adopted::Diagram(adopted) = adopted else { panic!("no symbol is left without a kind") };
    assert_eq!(adopted.diagram().unwrap().node("s").unwrap().kind, "depot");
}

#[test]
fn every_template_is_a_language() {
    let names: Vec<_> =
        call(ListStarts::Templates).unwrap().into_iter().map(|it| it.name).collect();
    assert_eq!(names, ["network", "sequence", "nesting", "stack"]);
}
