//! Which fix comes first, what it is called, and the fixes for warnings.

use diagrammar_core::{Diagram, Edit, End, Fix, Point, Session, Verdict};
use diagrammar_testkit::{Form, ORACLES, Rng, SLIPS, load, plant, shipped, sketch};

/// Any arrow is allowed, and slips are warnings.
const LOOSE_CHART: &str = r#"language loose-chart "Loose chart" { description "Steps."; order-free; }
relations { link(AttachPoint, AttachPoint); }
terminals {
    start(AttachPoint); action(AttachPoint); decision(AttachPoint); end(AttachPoint);
    arrow(AttachPoint:2) { edge; }
}
set Step = start, action, decision, end;
non-terminals { Chart; Part; }
rules {
    link a, b;
    Chart -> Part+;
    Part -> Step(*) | arrow(a, b) where some Step(a), some Step(b);
}
text { Question -> any* "?"; Yes -> caseless "yes"; No -> caseless "no"; }
warnings {
    warning #dead-end action needs outgoing arrow given some end "{symbol} leads nowhere.";
    warning #missing-branch decision matching Question
        needs outgoing arrow matching Yes and outgoing arrow matching No or at least 2 outgoing arrow
        "{symbol} has one answer.";
    warning #unreached {action, decision, end} reachable from start by arrow "{symbol} is not reached.";
    warning #no-end end exists "There is no end.";
}"#;

/// A sketch, with new labels for some of its symbols.
fn drawn(language: &str, text: &str, labels: &[(&str, &str)]) -> Diagram {
    let mut diagram = sketch(language, text);
    for &(id, label) in labels {
        let edit = match (diagram.node(id).cloned(), diagram.edge(id).cloned()) {
            (Some(mut node), _) => {
                node.label = label.into();
                Edit::put(node)
            }
            (_, edge) => {
                let mut edge = edge.unwrap();
                edge.label = label.into();
                Edit::put(edge)
            }
        };
        diagram.apply(&[edit]).unwrap();
    }
    diagram
}

fn open(language: &str, text: &str, labels: &[(&str, &str)]) -> Session {
    Session::new(shipped(language), drawn(language, text, labels)).unwrap()
}

fn titles(session: &mut Session) -> Vec<String> {
    session.fixes(0).into_iter().map(|fix| fix.title).collect()
}

/// Checks that every fix removes the last warning of this code and adds none, and gives the first.
#[track_caller]
fn first_for_warning(code: &str, text: &str, labels: &[(&str, &str)]) -> String {
    let mut session = Session::new(load(LOOSE_CHART), drawn("loose-chart", text, labels)).unwrap();
    let before = session.problems().to_vec();
    let index = before.iter().rposition(|problem| problem.code == code).expect("the warning");
    let fixes = session.fixes(index);
    assert_eq!(session.problems(), before);
    for fix in &fixes {
        let undo = session.apply(&fix.edits).unwrap();
        let after = session.problems();
        assert!(
            after.iter().all(|it| before.contains(it) && *it != before[index]),
            "{}",
            fix.title
        );
        session.apply(&undo).unwrap();
    }
    fixes[0].title.clone()
}

#[test]
fn a_dead_end_is_given_an_end() {
    let text = "start:s decision:d action:a end:e arrow:s>d,d>a,d>e";
    assert_eq!(first_for_warning("dead-end", text, &[]), "Add an end after the action \"a\"");
}

#[test]
fn a_dead_end_before_an_unreached_step_is_joined_to_it() {
    for code in ["dead-end", "unreached"] {
        let title = first_for_warning(code, "start:s action:a,b,c end:e arrow:s>a,b>c,c>e", &[]);
        assert_eq!(title, "Draw an arrow from \"a\" to \"b\"");
    }
}

#[test]
fn a_missing_branch_gets_the_missing_answer() {
    let text = "start:s decision:d action:a end:e arrow:s>d,d>a,a>e";
    assert_eq!(
        first_for_warning("missing-branch", text, &[("d", "Paid?"), ("d>a", "Yes")]),
        "Add an end after the decision \"Paid?\", for \"No\""
    );
}

#[test]
fn a_missing_symbol_is_added_where_the_chart_stops() {
    let title = first_for_warning("no-end", "start:s action:a,b arrow:s>a,a>b", &[]);
    assert_eq!(title, "Add an end after the action \"b\"");
}

#[test]
fn an_informal_chart_is_offered_what_it_lacks() {
    let fork = "start:s decision:d action:a end:e arrow:s>d,d>a";
    let cases = [
        (",d>e", "Add an end after the step \"a\""),
        (",d>e action:b arrow:s>b", "Add an end after the step \"a\""),
        (",a>e", "Add an end after the decision \"Paid?\", for \"No\""),
        (",d>e,a>e action:b arrow:b>e", "Draw an arrow from \"a\" to \"b\""),
    ];
    for (rest, title) in cases {
        let labels = [("d", "Paid?"), ("d>a", "Yes")];
        let mut session = open("informal-chart", &format!("{fork}{rest}"), &labels);
        assert_eq!(titles(&mut session)[0], title);
    }
}

#[test]
fn a_new_edge_says_what_its_like_say() {
    let text = "start:s decision:c,d action:a,b end:e arrow:s>c,c>d,c>e,d>a,a>e,b>e";
    let mut session = open("flowchart", text, &[("c>d", "ja"), ("c>e", "nein"), ("d>a", "ja")]);
    let fix = session.fixes(0).remove(0);
    assert_eq!(fix.title, "Draw an arrow from \"d\" to \"b\", for \"nein\"");
    session.apply(&fix.edits).unwrap();
    assert!(session.diagram().edges_at("b").any(|edge| edge.label == "nein"));
}

#[test]
fn a_kind_is_told_by_its_label() {
    let text = "start:s action:a,b,x arrow:s>a,a>b,b>x";
    let mut session = open("flowchart", text, &[("x", "The end")]);
    assert_eq!(titles(&mut session)[0], "Turn the action \"The end\" into an end");
}

#[test]
fn nodes_of_one_name_are_told_apart() {
    let text = "start:s decision:d action:a end:e,f arrow:s>d,d>a,d>e";
    let mut session = open("flowchart", text, &[("e", ""), ("f", "")]);
    assert_eq!(titles(&mut session)[0], "Draw an arrow from \"a\" to the second end");
}

#[test]
fn only_a_loose_end_right_beside_one_node_is_certain() {
    let first = |x: f64| {
        let mut diagram = sketch("dfd", "process:p,q,r flow:p>q,p>r,p>?");
        for (id, x) in [("p", 0.0), ("q", 300.0), ("r", 460.0)] {
            let mut node = diagram.node(id).unwrap().clone();
            node.position = Some(Point { x, y: 0.0 });
            diagram.apply(&[Edit::put(node)]).unwrap();
        }
        let mut edge = diagram.edge("p>?").unwrap().clone();
        edge.to = End::Loose(Point { x, y: 36.0 });
        diagram.apply(&[Edit::put(edge)]).unwrap();
        Session::new(shipped("dfd"), diagram).unwrap().fixes(0).remove(0)
    };
    assert_eq!(first(290.0).title, "Attach the loose end to the process \"q\"");
    assert_eq!([290.0, 250.0, 444.0].map(|x| first(x).certain), [true, false, false]);
}

#[test]
fn a_broken_chain_is_joined_and_not_deleted() {
    let language = load(
        r#"language palindrome "Palindrome" { description "Beads that read the same both ways."; }
        relations { link(AttachPoint, AttachPoint); }
        terminals {
            a(AttachPoint:2) { port entry in; port exit out; }
            b(AttachPoint:2) { port entry in; port exit out; }
            arrow(AttachPoint:2) { edge; }
        }
        non-terminals { Word; P(AttachPoint:2); }
        rules {
            tiepoint x, y; link p, q, r, s;
            Word -> P(_, _);
            P(x, y) -> a(x, y) | b(x, y)
              | a(x, p) arrow(p, q) a(q, y) | b(x, p) arrow(p, q) b(q, y)
              | a(x, p) arrow(p, q) P(q, r) arrow(r, s) a(s, y)
              | b(x, p) arrow(p, q) P(q, r) arrow(r, s) b(s, y);
        }"#,
    );
    let beads = (0..24).map(|at| format!("{}:n{at} ", ["a", "b"][at.min(23 - at) % 2]));
    let arrows = (0..23).filter(|&at| at != 10).map(|at| format!("arrow:n{at}>n{} ", at + 1));
    let text: String = beads.chain(arrows).collect();
    let mut session = Session::new(language, sketch("palindrome", text.trim())).unwrap();
    let fix = session.fixes(0).remove(0);
    assert_eq!(fix.title, "Draw an arrow from \"n10\" to \"n11\"");
    session.apply(&fix.edits).unwrap();
    assert_eq!(session.verdict(), Verdict::Accepted);
}

#[test]
fn fixes_do_not_depend_on_a_sessions_past() {
    let all_titles = |session: &mut Session| -> Vec<String> {
        let count = session.problems().len().min(3);
        (0..count).flat_map(|index| session.fixes(index)).map(|fix: Fix| fix.title).collect()
    };
    for oracle in ORACLES {
        let language = shipped(oracle.name);
        for (seed, slip) in (0..8).zip(SLIPS.into_iter().cycle()) {
            let (whole, mut random) =
                (oracle.generate(Form::Random, 20, seed), Rng::with_seed(seed));
            let Some((slipped, id)) = plant(&whole, &language, slip, &mut random) else { continue };
            let edit = slipped.get(&id).cloned().map_or(Edit::Remove(id), Edit::Put);
            let mut edited = Session::new(language.clone(), whole).unwrap();
            all_titles(&mut edited);
            edited.apply(&[edit]).unwrap();
            let mut fresh = Session::new(language.clone(), slipped).unwrap();
            assert_eq!(all_titles(&mut edited), all_titles(&mut fresh), "{} {seed}", oracle.name);
        }
    }
}

/// The edges whose heads lead back to their tails.
fn loops(diagram: &Diagram) -> Vec<&str> {
    let leads = |from: &str, to: &str| {
        let mut reached = vec![from];
        for next in 0.. {
            let Some(&node) = reached.get(next) else { break };
            let onward = diagram.edges().filter(|edge| edge.from.node() == Some(node));
            for head in onward.filter_map(|edge| edge.to.node()) {
                reached.extend((!reached.contains(&head)).then_some(head));
            }
        }
        reached.contains(&to)
    };
    let edges = diagram.edges();
    let looped =
        edges.filter(|it| it.to.node().zip(it.from.node()).is_some_and(|it| leads(it.0, it.1)));
    looped.map(|edge| edge.id.as_str()).collect()
}

#[test]
fn a_new_loop_is_offered_but_never_first() {
    // Everything speaks for a third way back: the chart has two, each from an action after a "no".
    let text = "start:s decision:c,d,f action:a,b,g end:e \
        arrow:s>c,c>a,a>c,c>d,d>b,b>c,d>f,f>g,f>e";
    let titles = titles(&mut open("flowchart", text, &[]));
    assert!(!titles[0].contains("back to"), "{titles:?}");
    assert!(titles.iter().any(|title| title.contains("from \"g\" back to")), "{titles:?}");
}

#[test]
fn a_loop_that_lacks_only_its_way_in_is_completed() {
    let text = "start:s decision:d action:a,b end:e arrow:s>d,d>e,a>b,b>d";
    let mut session = open("flowchart", text, &[]);
    assert_eq!(titles(&mut session)[0], "Draw an arrow from \"d\" back to \"a\"");
}

#[test]
fn a_path_that_stops_short_is_never_led_back_first() {
    let (language, mut tried) = (shipped("flowchart"), 0);
    let oracle = ORACLES.iter().find(|oracle| oracle.name == "flowchart").unwrap();
    for seed in 0..30 {
        let whole = oracle.generate(Form::Random, 24, seed);
        for id in loops(&whole) {
            let mut session = Session::new(language.clone(), whole.clone()).unwrap();
            session.apply(&[Edit::Remove(id.to_owned())]).unwrap();
            // Where something is cut off, a way to it may well close the author's own loop.
            let tail = whole.edge(id).unwrap().from.node().unwrap();
            if !matches!(session.problems(), [only] if only.symbols[0] == tail) {
                continue;
            }
            let (before, fix) = (session.diagram().clone(), session.fixes(0).remove(0));
            session.apply(&fix.edits).unwrap();
            let is_new = |id: &&str| before.edge(id).is_none();
            assert!(!loops(session.diagram()).iter().any(is_new), "{seed}: {}", fix.title);
            assert!(before.nodes().all(|it| session.diagram().node(&it.id).is_some()), "{seed}");
            tried += 1;
        }
    }
    assert!(tried >= 20, "{tried}");
}
