//! Small diagrams, each of which stands for a kind of fault.

use diagrammar_core::{Colour, Direction, Edge, Edit, End, Node, Session, Verdict, workbench};
use diagrammar_testkit::{ORACLES, load, shipped, sketch};

use crate::{case, coloured, plain, promised};

#[test]
fn sentences_that_need_alternatives_are_accepted() {
    for (language, name) in [
        (plain("network"), "valid-undecided-series"),
        (plain("network"), "valid-undecided-smallest"),
        (plain("fractions"), "file-order-matters-order-a"),
        (plain("fractions"), "file-order-matters-order-b"),
        (plain("three-chains"), "budget-overrun"),
        (promised("palindrome"), "false-order-free-59-symbols"),
        (promised("palindrome"), "false-order-free-61-symbols"),
        (promised("fractions"), "false-order-free-small"),
    ] {
        let mut session = case(language, name);
        assert_eq!(session.verdict(), Verdict::Accepted, "{name}");
        assert!(session.steps() < 20_000, "{name}: {}", session.steps());
        let tree = session.parse_tree().unwrap();
        assert!(tree.lines().count() > session.diagram().len(), "{tree}");
    }
}

#[test]
fn a_context_symbol_must_be_unread_when_it_is_looked_at() {
    let language = load(
        "relations { link(AttachPoint, AttachPoint); } non-terminals { S; A; }
        terminals { p(AttachPoint); q(AttachPoint); }
        rules { tiepoint x; S -> A A | A p(_); A p(x) -> q(_) p(_) p(x); }",
    );
    let verdict = |text| Session::new(language.clone(), sketch("", text)).unwrap().verdict();
    assert_eq!(verdict("q:a p:b,c"), Verdict::Accepted);
    assert_eq!(verdict("q:a,d p:b,c"), Verdict::Rejected);
}

#[test]
fn swapped_wires_in_the_papers_flowchart_are_rejected() {
    assert_eq!(
        case(shipped("papers/semi-structured"), "paper-undecided").verdict(),
        Verdict::Rejected
    );
}

#[test]
fn a_false_promise_is_disproved_and_a_true_one_is_not() {
    for name in ["palindrome", "fractions", "network"] {
        let disproof = workbench::disprove(&promised(name)).unwrap();
        assert!(disproof.message.contains("is not order-free"), "{name}");
        assert_eq!(
            Session::new(plain(name), disproof.diagram).unwrap().verdict(),
            Verdict::Accepted
        );
    }
    let sound = ["three-chains", "network-both-ways", "logic", "palindrome"].map(plain);
    for language in sound.into_iter().chain(ORACLES.iter().map(|it| shipped(it.name))) {
        let disproof = workbench::disprove(&language);
        assert!(disproof.is_none(), "{}: {disproof:?}", language.name());
    }
}

#[test]
fn a_meaning_that_leans_on_the_promise_is_kept_and_shown() {
    let text = "language bags { order-free; }
        relations { contains(Area, Area) : inside(Area, Area); }
        terminals { bag(Area) { container; } coin(Area); } non-terminals { S; Bag; Coin(Area); }
        rules { tiepoint x; contains in; inside up;
            S -> Bag Coin(_)*; Bag -> bag(in) Coin(in); Coin(x) -> coin(x:up) where some bag(up); }";
    let verdict = |text: &str| {
        Session::new(load(text), sketch("bags", "bag:b coin:c/b,d/b")).unwrap().verdict()
    };
    assert_eq!(
        [verdict(text), verdict(&text.replace("order-free;", ""))],
        [Verdict::Rejected, Verdict::Accepted]
    );
    assert!(workbench::disprove(&load(text)).unwrap().message.contains("leans on `order-free`"));
}

#[test]
fn nonsense_is_not_blue_with_or_without_one_more_fault() {
    for name in ["blue-is-not-parsed-nonsense", "blue-is-not-parsed-nonsense-and-loose-end"] {
        assert_eq!(
            coloured(&case(shipped("papers/flowcharts"), name), Colour::Blue),
            ["s"],
            "{name}"
        );
    }
    for language in [plain("workflow"), promised("workflow")] {
        let mut session = case(language, "scrambled-is-blue");
        let blue = coloured(&session, Colour::Blue).len();
        assert!((1..=12).contains(&blue), "{blue}");
        for edge in session.diagram().edges().step_by(7).cloned().collect::<Vec<_>>() {
            let loose = Edge::new(edge.id, edge.kind, edge.from, End::Loose(Default::default()));
            let undo = session.apply(&[Edit::put(loose)]).unwrap();
            let blue = coloured(&session, Colour::Blue);
            assert!(blue.len() <= 12, "{blue:?}\n{:#?}", session.problems());
            session.apply(&undo).unwrap();
        }
    }
}

#[test]
fn nonsense_is_not_blue_beside_a_fault_where_symbols_are_put_back() {
    // Each if's branches meet at the other's endif.
    let nonsense = "start:s end:e if:i,j endif:m,n assign:a,b,c,d,f \
                    wire:s>i,i.2>j,i.3>a,j.2>b,j.3>c,a>m,b>m,c>n,m>d,d>n,n>f";
    let language = load(
        "language mine { extends \"papers/process-flow\"; }
        rules { tiepoint x, y, p, q; link a;
            Statement(x, y) assign(p, q) -> receive(x, y, a) assign(p:a, q:a); }",
    );
    let blue = |text: &str| {
        coloured(&Session::new(language.clone(), sketch("", text)).unwrap(), Colour::Blue).len()
    };
    let [whole, unfinished] = [blue(&format!("{nonsense},f>e")), blue(nonsense)];
    assert!(unfinished <= whole && whole < 8, "{unfinished}, {whole}");
}

#[test]
fn a_mismatched_gateway_is_told_in_the_authors_words_even_beside_other_errors() {
    let names = ["wrong-symbol-blamed-flat", "wrong-symbol-blamed-nested", "fault-undecided"];
    for (name, language) in
        names.iter().flat_map(|it| [(it, plain("workflow")), (it, promised("workflow"))])
    {
        let mut session = case(language, name);
        let [problem] = session.problems() else { panic!("{name}: {:?}", session.problems()) };
        let problem = problem.clone();
        assert_eq!(problem.symbols, ["j", "sp"]);
        assert_eq!(
            problem.message,
            "The XOR join \"j\" stands where an AND join should, to go with the AND split \"sp\". \
             An AND split is closed by an AND join."
        );
        assert_eq!(session.colour("sp"), Some(Colour::Blue));
        let mut titles: Vec<String> =
            session.fixes(0).into_iter().take(2).map(|it| it.title).collect();
        titles.sort();
        assert_eq!(
            titles,
            [
                "Turn the AND split \"sp\" into an XOR split",
                "Turn the XOR join \"j\" into an AND join"
            ]
        );

        session.apply(&[Edit::put(Node::new("stray", "task"))]).unwrap();
        assert!(session.problems().len() > 1 && session.problems().contains(&problem), "{name}");
    }
}

#[test]
fn a_failed_condition_is_told_in_its_own_words() {
    let session = case(plain("logic"), "authors-message-lost");
    let [problem] = session.problems() else { panic!("{:?}", session.problems()) };
    assert!(problem.message.ends_with(". A combinational circuit has no feedback."), "{problem:?}");
    assert_eq!(problem.symbols, ["g", "e2"]);
    assert_eq!(coloured(&session, Colour::Black), ["e2"]);
}

#[test]
fn a_half_drawn_branch_is_unfinished() {
    let split = sketch("", "start:s and-split:k task:a and-join:j end:e flow:s>k,k>a,a>j,j>e");
    for session in [
        case(plain("network-both-ways"), "half-drawn-blamed"),
        Session::new(plain("workflow"), split).unwrap(),
    ] {
        assert!(session.problems().iter().all(|it| it.unfinished), "{:?}", session.problems());
        assert_eq!(session.problems()[0].symbols, ["k"]);
        assert!(coloured(&session, Colour::Black).is_empty());
    }
}

#[test]
fn prompts_reach_open_ports_and_whole_constructs() {
    let prompted = |mut session: Session, id: &str, direction: Direction| -> Vec<String> {
        let prompts = session.prompts(Some(id)).into_iter().filter(|it| it.direction == direction);
        let mut nodes: Vec<String> = prompts.map(|it| it.node).collect();
        nodes.sort();
        nodes
    };
    let gate = || case(plain("logic"), "no-prompt-gate");
    assert_eq!(prompted(gate(), "g", Direction::In), ["input", "inverter", "nand"]);
    assert_eq!(prompted(gate(), "g", Direction::Out), ["inverter", "nand", "output"]);
    for language in [plain("workflow"), promised("workflow")] {
        let task = || case(language.clone(), "no-prompt-gateway");
        let onward = prompted(task(), "t", Direction::Out);
        for kind in ["and-split", "end", "task", "xor-join", "xor-split"] {
            assert!(onward.iter().any(|it| it == kind), "{kind}: {onward:?}");
        }
        assert!(prompted(task(), "t", Direction::In).is_empty());
    }
}
