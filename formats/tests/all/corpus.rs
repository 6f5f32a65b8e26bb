//! Real files, from the folder that `DIAGRAMMAR_CORPUS` names.

use std::path::PathBuf;

use diagrammar_core::{Diagram, Error, Role};
use diagrammar_formats::{Opened, open};

use crate::support::{assert_noted, is_accepted, options};

/// A reason for a count to differ from the listed one, and the nodes and edges that it adds.
/// Notes are never counted here, nor groups of any sort but in draw.io, whose list has both.
#[derive(Clone, Copy)]
struct Change(&'static str, i64, i64);

const fn start_marker() -> Change {
    Change("the dummy node and its arrow become the initial state's mark", -1, -1)
}
const fn terminals(count: i64) -> Change {
    Change("starts, ends or initials that the file implies, each with its arrow", count, count)
}
const fn initials(attributes: i64, elements: i64) -> Change {
    Change(
        "an initial for each <initial>, and one with its arrow for each implied or in an attribute",
        attributes + elements,
        attributes,
    )
}
const fn labels(count: i64) -> Change {
    Change("floating texts become labels of edges", -count, 0)
}
const fn notes(count: i64) -> Change {
    Change("free texts become notes", -count, 0)
}
const fn groups(count: i64) -> Change {
    Change("unseen groups are dissolved", -count, 0)
}

const CHANGES: &[(&str, &[Change])] = &[
    ("mermaid/state-docs-notes.mmd", &[terminals(1)]),
    ("mermaid/state-docs-concurrency.mmd", &[Change("regions are nodes", 3, 0)]),
    ("mermaid/state-filecoin.mmd", &[terminals(1)]),
    ("dot/nhg.gv", &[notes(1)]),
    ("dot/automatalib-nfa.dot", &[start_marker()]),
    ("dot/vending-dfa.dot", &[start_marker()]),
    ("dot/metal3-host.dot", &[Change("a point that nothing is joined to", -1, 0)]),
    ("dot/recursion-schemes.dot", &[Change("an invisible edge", 0, -1)]),
    ("drawio/dfd-template1.xml", &[labels(21), notes(1)]),
    ("drawio/dfd-template3.xml", &[Change("rows become lines of their list's label", -19, 0)]),
    ("drawio/dfd-webapp.xml", &[labels(2), notes(19)]),
    ("drawio/flow-template2.xml", &[labels(10)]),
    ("drawio/flow-travel.drawio", &[Change("two lines that meet at a point run on whole", -1, -1)]),
    ("drawio/flow-wifi.drawio", &[groups(3)]),
    (
        "drawio/state-smart-lock.drawio",
        &[groups(1), notes(1), Change("a dashed line parts two regions", 2, -1)],
    ),
    (
        "drawio/state-autoware-routing.drawio.svg",
        &[labels(6), Change("a line of no length", 0, -1)],
    ),
    ("scxml/stopwatch.scxml", &[initials(1, 0)]),
    ("scxml/microwave.scxml", &[initials(1, 1)]),
    ("scxml/history-deep.scxml", &[initials(1, 2)]),
    ("scxml/history-default.scxml", &[initials(1, 4)]),
    ("scxml/parallel-final.scxml", &[initials(1, 2)]),
    ("scxml/qt-stopwatch.scxml", &[initials(3, 0)]),
    (
        "scxml/philosophers.scxml",
        &[initials(16, 0), Change("regions around states that invoke", 5, 0)],
    ),
    ("scxml/morse.scxml", &[initials(4, 0)]),
    ("scxml/robot.scxml", &[initials(5, 0)]),
    ("scxml/itemis-sync.scxml", &[initials(1, 3), Change("a fork for two targets", 1, 1)]),
    ("scxml/itemis-deep-entry.scxml", &[initials(1, 8)]),
];

const REFUSED: [(&str, &str); 3] = [
    ("jflap/refuse-pda.jff", "pushdown automaton"),
    ("jflap/refuse-turing.jff", "Turing machine"),
    ("mermaid/flow-k8s-invalid.mmd", "Line 10"),
];

/// The files that break their language's rules as drawn. All others must be green.
const FAULTY: [(&str, &str); 2] =
    [("drawio/empty.drawio", "nothing is drawn"), ("jflap/no-initial.jff", "no state is initial")];

fn corpus() -> Option<PathBuf> {
    let folder = std::env::var_os("DIAGRAMMAR_CORPUS").map(PathBuf::from);
    if folder.is_none() {
        eprintln!("skipped: DIAGRAMMAR_CORPUS is not set");
    }
    folder
}

fn read(name: &str, page: Option<&str>) -> Result<Opened, Error> {
    open(&std::fs::read(corpus().unwrap().join(name)).unwrap(), &options(None, page))
}

/// Each file's name, and its listed nodes and edges.
fn listed() -> Vec<(String, [i64; 2])> {
    let list = corpus().map(|folder| std::fs::read_to_string(folder.join("SOURCES.tsv")).unwrap());
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        (cells[0].to_owned(), [6, 7].map(|column| cells[column].parse().unwrap_or(0)))
    };
    list.unwrap_or_default().lines().skip(1).map(row).collect()
}

#[test]
fn each_file_opens_with_its_listed_counts_or_is_refused_by_name() {
    for (name, mut expected) in listed() {
        if let Some((_, cause)) = REFUSED.iter().find(|(file, _)| *file == name) {
            assert!(read(&name, None).unwrap_err().to_string().contains(cause), "{name}");
            continue;
        }
        let Opened { diagram, language, .. } = read(&name, Some("1")).unwrap();
        let changes =
            CHANGES.iter().filter(|(file, _)| *file == name).flat_map(|(_, changes)| *changes);
        changes.clone().for_each(|Change(_, nodes, edges)| {
            expected = [expected[0] + nodes, expected[1] + edges]
        });
        let counted = |kind: &str| {
            let role = language.kind(kind).unwrap().role;
            role != Role::Note
                && (name.starts_with("drawio") || role != Role::Frame && kind != "group")
        };
        let found =
            [diagram.nodes().filter(|node| counted(&node.kind)).count(), diagram.edges().count()];
        let reasons: Vec<&str> = changes.map(|change| change.0).collect();
        assert_eq!(found.map(|count| count as i64), expected, "{name}, given that {reasons:?}");
    }
}

#[test]
fn only_faulty_files_are_rejected_and_no_markup_is_left() {
    for (name, _) in listed() {
        let Ok(Opened { diagram, pages, .. }) = read(&name, None) else { continue };
        let fault = FAULTY.iter().find(|(file, _)| *file == name);
        assert_eq!(is_accepted(&diagram), fault.is_none(), "{name} {fault:?}");
        let others =
            (1..=pages.len()).map(|page| read(&name, Some(&page.to_string())).unwrap().diagram);
        for diagram in others.chain([diagram]) {
            for label in diagram
                .nodes()
                .map(|node| &node.label)
                .chain(diagram.edges().map(|edge| &edge.label))
            {
                let marks = ["<br", "<div", "<font", "</", "&nbsp;", "&amp;", "&lt;", "\\n", "\r"];
                assert!(marks.iter().all(|mark| !label.contains(mark)), "{name}: {label:?}");
            }
        }
    }
}

#[test]
fn labels_and_nesting_are_as_drawn() {
    if corpus().is_none() {
        return;
    }
    let nested = |diagram: &Diagram| diagram.nodes().filter(|node| node.parent.is_some()).count();
    for (name, language, held, label) in [
        ("mermaid/state-tractusx.mmd", "informal-statechart", 11, "Won't do"),
        ("mermaid/state-docs-concurrency.mmd", "statechart", 12, "CapsLockOn"),
        ("mermaid/flow-k8s-authorizer.mmd", "informal-chart", 16, "403"),
        ("mermaid/flow-optimism.mmd", "informal-chart", 9, "Rollup Node"),
        ("mermaid/flow-docs-styling.mmd", "informal-chart", 4, "Rounded\nsquare\nshape"),
        ("mermaid/class-docs-cardinality.mmd", "class", 0, "Galaxy"),
        ("dot/filecoin-sector.dot", "automaton", 4, "Active\n(Counted\nfor Power)"),
        ("dot/record-tree.gv", "tree", 0, "G"),
        ("dot/pytm-cms.dot", "informal-dfd", 2, "Web Server"),
        ("drawio/dfd-habit-tracker.drawio", "dfd", 0, "Users & Coaches"),
        ("drawio/dfd-webapp.xml", "informal-dfd", 31, "Users' LAN"),
        ("drawio/flow-swimlanes.xml", "informal-chart", 14, "At\nDestination?"),
        ("drawio/state-smart-lock.drawio", "informal-statechart", 5, "Unlocked"),
        ("scxml/robot.scxml", "statechart", 24, "ControlModes"),
        ("threatdragon/v2-game.json", "dfd", 12, "Player"),
        ("pnml/iso-sample.pnml", "petri", 0, "ready\n•••"),
    ] {
        let diagram = read(name, None).unwrap().diagram;
        assert_eq!((diagram.language(), nested(&diagram)), (language, held), "{name}");
        assert!(diagram.nodes().any(|node| node.label == label), "{name}");
    }
}

#[test]
fn ends_that_touch_are_attached_and_those_apart_are_not() {
    if corpus().is_none() {
        return;
    }
    let loose = |opened: &Opened| {
        opened
            .diagram
            .edges()
            .flat_map(|edge| [&edge.from, &edge.to])
            .filter(|end| end.node().is_none())
            .count()
    };
    let lock = read("drawio/state-smart-lock.drawio", None).unwrap();
    assert_noted(&lock, &["Loose ends were attached"]);
    assert_eq!(loose(&lock), 0);
    // Its events come from the outside, so they are attached to nothing and are no faults.
    let charger = read("drawio/state-ocpp.drawio", None).unwrap();
    assert_noted(&charger, &["Lines from or to the outside"]);
    assert_eq!(loose(&charger), 17);
    assert_eq!(read("drawio/flow-legend-first.drawio.svg", None).unwrap().page, 1);
}
