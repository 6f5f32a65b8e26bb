//! Translations, as a user of the crate sees them.

mod boxes;
mod including;
mod notation;
mod programs;
mod skeletons;

use std::path::{Path, PathBuf};
use std::process::Command;

use diagrammar_core::{Diagram, Edit, Symbol};
use diagrammar_testkit::{Form, Oracle, Rng, sketch};
use diagrammar_translate::translate;

#[track_caller]
fn text(diagram: &Diagram, target: &str) -> String {
    translate(diagram, target).unwrap_or_else(|error| panic!("{error}\n{}", diagram.to_json())).text
}

#[track_caller]
fn refusal(diagram: &Diagram, target: &str) -> String {
    translate(diagram, target).unwrap_err().to_string()
}

fn example(name: &str) -> Diagram {
    let file = diagrammar_languages::EXAMPLES.iter().find(|file| file.name == name).unwrap();
    Diagram::from_json(file.text).unwrap()
}

fn relabel(diagram: &mut Diagram, id: &str, label: &str) {
    let mut symbol = diagram.get(id).unwrap().clone();
    match &mut symbol {
        Symbol::Node(node) => label.clone_into(&mut node.label),
        Symbol::Edge(edge) => label.clone_into(&mut edge.label),
    }
    diagram.apply(&[Edit::put(symbol)]).unwrap();
}

fn labelled(language: &str, symbols: &str, labels: &[(&str, &str)]) -> Diagram {
    let mut diagram = sketch(language, symbols);
    labels.iter().for_each(|(id, label)| relabel(&mut diagram, id, label));
    diagram
}

/// Tuovinen's figure 7.2.
fn absolute_value() -> Diagram {
    labelled(
        "structured-flowchart",
        "start:s io:read,print decision:test action:flip end:e
         arrow:s>read,read>test,test>print,test>flip,flip>print,print>e",
        &[
            ("read", "read(x)"),
            ("test", "x<0"),
            ("flip", "x := -x"),
            ("print", "print(x)"),
            ("test>print", "no"),
            ("test>flip", "yes"),
        ],
    )
}

/// A chart whose steps are `act(N)` and whose decisions are `ask(N)`. Its answers are spelled in
/// all the allowed ways, and sometimes one of the two is left out.
fn random_chart(seed: u64) -> Diagram {
    let mut random = Rng::with_seed(seed);
    let form = if seed.is_multiple_of(2) { Form::Random } else { Form::ALL[random.usize(..5)] };
    let oracle = Oracle::of("structured-flowchart").unwrap();
    let mut chart = oracle.generate(form, random.usize(1..50), seed);
    let mut labels: Vec<(String, String)> = Vec::new();
    for (node, number) in chart.nodes().zip(0..) {
        match &*node.kind {
            "action" | "io" => labels.push((node.id.clone(), format!("act({number})"))),
            "decision" => {
                labels.push((node.id.clone(), format!("ask({number})")));
                let words = [["yes", "no"], ["Y", "N"], ["TRUE", "false"], ["yes", ""], ["", "No"]];
                let words = words[random.usize(..words.len())];
                let ways = chart.edges_at(&node.id).filter(|it| it.from.node() == Some(&node.id));
                labels.extend(
                    ways.map(|it| (it.id.clone(), words[usize::from(it.label == "no")].to_owned())),
                );
            }
            _ => {}
        }
    }
    labels.iter().for_each(|(id, label)| relabel(&mut chart, id, label));
    chart
}

/// An empty folder for a compiler to work in.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// What a program prints, or `None` if it is not installed.
fn output(folder: &Path, program: &str, arguments: &[&str]) -> Option<String> {
    let mut command = Command::new(program);
    let bytes = diagrammar_testkit::programs::run(
        command.args(arguments).current_dir(folder),
        String::new(),
    )?;
    Some(String::from_utf8(bytes).unwrap())
}

/// Compiles each text in a package of its own, `p0`, `p1` and so on, in one run of the compiler.
fn compile_java(folder: &Path, texts: &[String]) -> Option<()> {
    let names: Vec<String> = (0..texts.len()).map(|number| format!("P{number}.java")).collect();
    for (number, text) in texts.iter().enumerate() {
        std::fs::write(folder.join(&names[number]), format!("package p{number};{text}")).unwrap();
    }
    let flags = ["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-d", "."];
    let arguments: Vec<&str> = flags.into_iter().chain(names.iter().map(String::as_str)).collect();
    output(folder, "javac", &arguments).map(drop)
}
