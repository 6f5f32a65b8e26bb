//! Diagrams as people have them: how often a sound one is troubled, and a slip is told.
//! docs/checking.md has the figures, which `--nocapture` prints.

use std::path::{Path, PathBuf};

use diagrammar_core::{Problem, Session, Severity};
use diagrammar_formats::{Format, OpenOptions, Opened, open};
use fastrand::Rng;

use crate::support::files_in;

/// Files that were listed as sound since nothing was said of them, and have a slip all the same.
const OVERLOOKED: [(&str, &str); 2] = [
    ("dot/obra--superpowers-01.dot", "\"Can reproduce?\" has a yes and no no"),
    ("dot/obra--superpowers-04.dot", "\"Multiple failures?\" has a yes and no no"),
];

fn wild() -> Option<PathBuf> {
    let corpus = std::env::var_os("DIAGRAMMAR_CORPUS");
    if corpus.is_none() {
        eprintln!("skipped: DIAGRAMMAR_CORPUS is not set");
    }
    Some(Path::new(&corpus?).with_file_name("wild"))
}

fn problems(opened: &Opened) -> Vec<Problem> {
    let session = Session::new(opened.language.clone(), opened.diagram.clone()).unwrap();
    session.problems().iter().filter(|it| it.severity != Severity::Info).cloned().collect()
}

#[test]
fn sound_files_pass_quietly_and_mistakes_are_told() {
    let Some(folder) = wild() else { return };
    let list = std::fs::read_to_string(folder.join("SOURCES.tsv")).unwrap();
    let (mut sound, mut failed, mut warned) = (0, Vec::new(), Vec::new());
    for row in list.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let (name, before, label) = (row[0], row[5], row[6]);
        let opened = open(&std::fs::read(folder.join(name)).unwrap(), &OpenOptions::default());
        let Ok(opened) = opened else {
            assert!(!before.starts_with("accepted") && label.is_empty(), "{name}");
            continue;
        };
        let problems = problems(&opened);
        if label == "mistake" || OVERLOOKED.iter().any(|(file, _)| *file == name) {
            assert!(!problems.is_empty(), "{name}");
        } else if label != "stub" && opened.flaws.is_empty() {
            sound += 1;
            match problems.first().map(|problem| problem.severity) {
                Some(Severity::Error) => failed.push(name),
                Some(_) => warned.push(name),
                None => {}
            }
        }
    }
    println!("Of {sound} sound files, these fail: {failed:?}. These get a warning: {warned:?}.");
    assert!(sound >= 200);
    assert!(100 * failed.len() <= 3 * sound, "{failed:?}");
    assert!(100 * warned.len() <= 5 * sound, "{warned:?}");
}

/// An id with one slip of the fingers: two letters swapped, or one dropped, doubled or replaced.
fn mistype(id: &str, random: &mut Rng) -> String {
    let mut typed: Vec<char> = id.chars().collect();
    let at = random.usize(..typed.len());
    match random.usize(..4) {
        0 if at > 0 => typed.swap(at - 1, at),
        1 => drop(typed.remove(at)),
        2 => typed.insert(at, typed[at]),
        3 if typed[at].is_ascii_uppercase() => typed[at] = random.uppercase(),
        3 if typed[at].is_ascii_lowercase() => typed[at] = random.lowercase(),
        _ => {}
    }
    typed.into_iter().collect()
}

/// Mistypes an end of one link, so that the file has one node more. Gives both ids.
fn plant(text: &str, sound: &Opened, random: &mut Rng) -> Option<(Opened, [String; 2])> {
    let edge = random.choice(sound.diagram.edges().collect::<Vec<_>>())?;
    let meant = if random.bool() { edge.from.node() } else { edge.to.node() }?;
    let typed = mistype(meant, random);
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let line = lines.get_mut(sound.line(&edge.id)? as usize - 1)?;
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (at, _) = line.match_indices(meant).find(|&(at, _)| {
        let after = &line[at + meant.len()..];
        let declares =
            sound.format == Format::Mermaid && after.starts_with(['[', '(', '{', '>', '@']);
        !line[..at].ends_with(is_word) && !after.starts_with(is_word) && !declares
    })?;
    line.replace_range(at..at + meant.len(), &typed);
    let opened = open(lines.join("\n").as_bytes(), &OpenOptions::default()).ok()?;
    let is_new = sound.diagram.get(&typed).is_none() && opened.diagram.node(&typed).is_some();
    (is_new && opened.diagram.node(meant).is_some()).then(|| (opened, [typed, meant.to_owned()]))
}

/// Plants five typos in each Mermaid and DOT file, one at a time. Gives the share that is told.
fn planted_typos(folder: &Path) -> f64 {
    let (mut planted, mut told, mut named) = (0, 0, 0);
    for path in ["mermaid", "dot"].iter().flat_map(|format| files_in(&folder.join(format))) {
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        let Ok(sound) = open(text.as_bytes(), &OpenOptions::default()) else { continue };
        let mut random = Rng::with_seed(text.len() as u64);
        for (opened, ids) in (0..60).filter_map(|_| plant(&text, &sound, &mut random)).take(5) {
            let mut problems = problems(&opened);
            problems.retain(|problem| problem.symbols.contains(&ids[0]));
            planted += 1;
            told += usize::from(!problems.is_empty());
            named += usize::from(problems.iter().any(|problem| problem.symbols == ids));
        }
    }
    println!(
        "Of {planted} planted typos, {told} are told, and {named} with the id that was meant."
    );
    told as f64 / planted as f64
}

/// `DIAGRAMMAR_SAMPLE` names another folder to try, with `mermaid` and `dot` in it.
#[test]
fn planted_typos_are_told() {
    let sample = std::env::var_os("DIAGRAMMAR_SAMPLE").map(PathBuf::from);
    if let Some(folder) = sample.or_else(wild) {
        assert!(planted_typos(&folder) >= 0.85);
    }
}
