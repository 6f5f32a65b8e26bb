//! How often the fixes give back a real diagram in which one slip was planted:
//! `cargo bench -p diagrammar-formats --bench slips`.
//!
//! Arguments are folders of diagrams. Without any, it reads `DIAGRAMMAR_CORPUS` and `wild` beside
//! it. `--cases` prints each case that misses.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use diagrammar_core::{Diagram, Edit, Session, Verdict};
use diagrammar_formats::{NamedLanguage, OpenOptions, Opened, open};
use diagrammar_testkit::{Mended, Rng, SLIPS, Tally, mend, plant};

/// How many times each kind of slip is planted in each diagram.
const SEEDS: u64 = 8;
const SYMBOLS: std::ops::RangeInclusive<usize> = 7..=400;

/// The strict languages for a file that names none, each with a kind that shows that it suits.
const STRICT: [(&str, &str); 4] =
    [("flowchart", "decision"), ("automaton", "final"), ("class", "inherits"), ("dfd", "store")];

fn main() {
    let (flags, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let shows_cases = flags.iter().any(|flag| flag == "--cases");
    let mut folders: Vec<PathBuf> = folders.into_iter().map(PathBuf::from).collect();
    if folders.is_empty() {
        let Some(corpus) = std::env::var_os("DIAGRAMMAR_CORPUS").map(PathBuf::from) else {
            return println!("Skipped: give folders of diagrams, or set DIAGRAMMAR_CORPUS.");
        };
        folders = vec![corpus.with_file_name("wild"), corpus];
    }
    let files = folders.iter().flat_map(|folder| files_in(folder));
    let sound: Vec<_> = files.filter_map(|path| Some((sound(&path)?, path))).collect();

    for (title, is_placed) in [("With positions", true), ("Without positions", false)] {
        let mut rows: BTreeMap<&str, (usize, Tally)> = BTreeMap::new();
        let mut total = Tally::default();
        for (index, (Opened { diagram, language, .. }, path)) in sound.iter().enumerate() {
            let diagram = if is_placed { diagram.clone() } else { unplaced(diagram) };
            let row = rows.entry(language.name()).or_default();
            row.0 += 1;
            let mut random = Rng::with_seed(index as u64);
            for slip in (0..SEEDS).flat_map(|_| SLIPS) {
                let Some((slipped, id)) = plant(&diagram, language, slip, &mut random) else {
                    continue;
                };
                let mended = mend(&diagram, slipped, language);
                row.1.add(slip, &mended);
                total.add(slip, &mended);
                if let (Mended::Otherwise(fixes), true) = (mended, shows_cases) {
                    println!("{} {} {slip:?} {id}: {fixes:?}", language.name(), path.display());
                }
            }
        }
        println!("\n| {title} | Diagrams | {} |\n|---|{}", Tally::HEADINGS, "--:|".repeat(7));
        for (name, (count, tally)) in rows.into_iter().chain([("All", (sound.len(), total))]) {
            println!("| {name} | {count} | {tally} |");
        }
    }
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    let entries = path.read_dir().unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| files_in(path)).collect()
}

/// The file's diagram, laid out, if a strict language that suits it accepts it.
fn sound(path: &Path) -> Option<Opened> {
    let bytes = std::fs::read(path).ok()?;
    let open_in = |language: Option<&str>, lay_out| {
        let mut options = OpenOptions::default();
        options.language = language.and_then(|name| NamedLanguage::shipped(name).ok());
        options.lay_out = lay_out;
        open(&bytes, &options).ok()
    };
    let is_sound = |Opened { diagram, language, .. }: &Opened| {
        SYMBOLS.contains(&diagram.len())
            && Session::new(language.clone(), diagram.clone())
                .is_ok_and(|session| session.verdict() == Verdict::Accepted)
    };
    let own = open_in(None, false)?;
    if !own.guessed {
        return (own.language.name() != "graph" && is_sound(&own)).then(|| open_in(None, true))?;
    }
    let suits = |&(language, sign): &(&str, &str)| {
        open_in(Some(language), false).is_some_and(|opened| {
            let nodes = opened.diagram.nodes().map(|node| &node.kind);
            let mut kinds = nodes.chain(opened.diagram.edges().map(|edge| &edge.kind));
            kinds.any(|kind| kind == sign) && is_sound(&opened)
        })
    };
    open_in(Some(STRICT.into_iter().find(suits)?.0), true)
}

fn unplaced(diagram: &Diagram) -> Diagram {
    let nodes = diagram.nodes().cloned().map(|mut node| {
        (node.position, node.width, node.height) = (None, None, None);
        Edit::put(node)
    });
    let edges = diagram.edges().cloned().map(|mut edge| {
        edge.waypoints.clear();
        Edit::put(edge)
    });
    let mut bare = diagram.clone();
    bare.apply(&nodes.chain(edges).collect::<Vec<_>>()).expect("only places change");
    bare
}
