//! Each shipped language against an account of it that reads no grammar.

use diagrammar_core::{Diagram, Edit, Language, Session, Severity, Verdict};
use diagrammar_testkit::{Form, Oracle, load, shipped, sketch};

const DIAGRAMS: u64 = 2_000;

fn verdict(language: &Language, diagram: &Diagram) -> Verdict {
    Session::new(language.clone(), diagram.clone()).unwrap().verdict()
}

fn agrees(name: &str) {
    let (oracle, language) = (Oracle::of(name).unwrap(), shipped(name));
    let count = std::env::var("DIAGRAMMAR_ROUNDS").map_or(DIAGRAMS, |it| it.parse().unwrap());
    let mut failures = Vec::new();
    for seed in 0..count {
        let mut diagram = oracle.nearly_valid(if seed % 8 == 0 { 60 } else { 20 }, seed);
        let expected = if oracle.accepts(&diagram) { Verdict::Accepted } else { Verdict::Rejected };
        let ids =
            diagram.nodes().map(|it| it.id.clone()).chain(diagram.edges().map(|it| it.id.clone()));
        // Every start for one diagram in ten, and two for the others.
        let mut starts: Vec<Option<String>> = ids.map(Some).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut starts);
        starts.truncate(if seed % 10 == 1 { usize::MAX } else { 1 });
        for start in [None].into_iter().chain(starts) {
            diagram.apply(&[Edit::Pin(start)]).unwrap();
            let session = Session::new(language.clone(), diagram.clone()).unwrap();
            let has_error = session.problems().iter().any(|it| it.severity == Severity::Error);
            if session.verdict() != expected || has_error != (expected == Verdict::Rejected) {
                failures.push(format!(
                    "seed {seed}: {:?}, not {expected:?}\n{}",
                    session.verdict(),
                    diagram.to_json()
                ));
                break;
            }
        }
    }
    let shortest = failures.iter().min_by_key(|text| text.len());
    assert!(
        shortest.is_none(),
        "{} disagreements. The shortest is {}",
        failures.len(),
        shortest.unwrap()
    );

    for form in Form::ALL {
        assert_eq!(
            verdict(&language, &oracle.generate(form, 1_000, 1)),
            Verdict::Accepted,
            "{form:?}"
        );
    }
}

macro_rules! agreement {
    ($($test:ident),*) => {
        $(
            #[test]
            fn $test() {
                agrees(&stringify!($test).replace('_', "-"));
            }
        )*

        #[test]
        fn every_language_is_compared() {
            let compared = [$(stringify!($test).replace('_', "-")),*];
            for file in diagrammar_languages::LANGUAGES.iter().filter(|it| !it.name.starts_with("papers/")) {
                assert!(compared.iter().any(|name| name == file.name), "{}", file.name);
            }
        }
    };
}

agreement!(
    dfd,
    automaton,
    statechart,
    flowchart,
    structured_flowchart,
    petri,
    class,
    tree,
    binary_tree,
    nassi_shneiderman,
    graph,
    informal_chart,
    informal_statechart,
    informal_dfd
);

#[test]
fn only_the_structured_flowchart_minds_a_jump() {
    let (free, structured) = (shipped("flowchart"), shipped("structured-flowchart"));
    let verdicts = |arrows: &str| {
        let diagram = sketch("", &format!("start:s end:e action:a,b decision:c,d arrow:{arrows}"));
        [verdict(&free, &diagram), verdict(&structured, &diagram)].map(|it| it == Verdict::Accepted)
    };
    assert_eq!(verdicts("s>c,c>d,d>a,d>b,a>e,b>e,c>e"), [true, true], "nested ifs");
    assert_eq!(verdicts("s>c,c>d,d>a,a>d,d>b,b>c,c>e"), [true, true], "nested whiles");
    assert_eq!(verdicts("s>c,c>d,d>a,d>b,a>c,b>c,c>e"), [true, true], "an if that ends a while");
    assert_eq!(verdicts("s>a,a>c,c>a,c>b,b>d,d>a,d>e"), [true, true], "do-whiles with one entry");
    assert_eq!(verdicts("s>c,c>a,a>c,c>b,b>d,d>c,d>e"), [true, true], "a while opens a do-while");
    assert_eq!(verdicts("s>c,c>d,c>b,d>a,a>b,b>d,d>e"), [true, false], "a jump into a loop");
    assert_eq!(verdicts("s>c,c>a,a>d,d>e,d>b,b>c,c>e"), [true, false], "a jump out of a loop");
}

#[test]
fn editing_a_production_changes_verdicts_and_prompts() {
    let text = diagrammar_languages::source("dfd").unwrap();
    let (old, new) = ("some {store, entity}(_, a)", "some entity(_, a)");
    assert_eq!(text.matches(old).count(), 1);
    let observe = |language: Language| {
        let reads = verdict(&language, &sketch("dfd", "process:p store:s flow:s>p"));
        let mut session = Session::new(language, sketch("dfd", "process:p")).unwrap();
        let prompts = session.prompts(Some("p"));
        let sources = prompts.iter().filter(|it| it.direction.name() == "in");
        let mut sources: Vec<String> = sources.map(|it| it.node.clone()).collect();
        sources.sort();
        (reads, sources.join(" "))
    };
    assert_eq!(observe(load(text)), (Verdict::Accepted, "entity process store".to_owned()));
    assert_eq!(
        observe(load(&text.replace(old, new))),
        (Verdict::Rejected, "entity process".to_owned())
    );
}
