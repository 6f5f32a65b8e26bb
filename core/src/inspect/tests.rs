use super::{Inspector, Step, Trees, tables};
use crate::{Diagram, Edge, Edit, End, Language, Node, Symbol};

fn shipped(name: &str) -> Language {
    let library = |name: &str| diagrammar_languages::source(name).map(str::to_owned);
    Language::load(&library(name).unwrap(), &library).unwrap()
}

/// Nodes as `id:kind`, and edges of one kind as `from>to`, which is their id too.
fn draw(edge: &str, text: &str) -> Diagram {
    let symbol = |word: &str| -> Symbol {
        match (word.split_once(':'), word.split_once('>')) {
            (Some((id, kind)), _) => Node::new(id, kind).into(),
            (_, Some((from, to))) => Edge::new(word, edge, End::at(from), End::at(to)).into(),
            _ => panic!("{word}"),
        }
    };
    Diagram::from_symbols("", text.split(' ').map(symbol)).unwrap()
}

const CHAIN: &str = "s:start a:action b:action c:action e:end s>a a>b b>c c>e";

fn chart(text: &str) -> Inspector {
    Inspector::new(shipped("structured-flowchart"), draw("arrow", text)).unwrap()
}

fn leaves(trees: &Trees, reused: bool) -> Vec<&str> {
    let nodes = trees.nodes.iter().filter(|node| node.reused == reused);
    let mut ids: Vec<&str> = nodes.filter_map(|node| node.id.as_deref()).collect();
    ids.sort_unstable();
    ids
}

fn actions(steps: &[Step]) -> Vec<&str> {
    steps.iter().map(|step| step.action.name()).collect()
}

#[test]
fn a_sentence_is_one_tree_that_holds_every_symbol() {
    let trees = chart(CHAIN).trees();
    assert_eq!((trees.roots.len(), trees.nodes[0].name.as_str()), (1, "Chart"));
    assert_eq!(leaves(&trees, false).len(), 9);
    assert!(trees.unread.is_empty());
}

#[test]
fn an_edit_reuses_what_it_does_not_touch() {
    let mut inspector = chart(CHAIN);
    let mut diagram = draw("arrow", CHAIN);
    diagram.apply(&[Edit::put(Node::new("c", "io"))]).unwrap();
    inspector.follow(diagram).unwrap();
    let trees = inspector.trees();
    assert_eq!(leaves(&trees, true), ["a", "a>b", "b", "b>c", "c>e", "e", "s", "s>a"]);
    assert_eq!(leaves(&trees, false), ["c"]);
    assert!(trees.nodes.iter().any(|node| node.name == "Block" && node.reused));
}

#[test]
fn a_sequence_of_three_is_packed_in_two_ways() {
    let alternatives = chart(CHAIN).alternatives();
    assert!(alternatives.complete);
    let packed = &alternatives.packed[0];
    assert_eq!((packed.whole.name.as_str(), packed.whole.symbols.len()), ("Block", 6));
    let mut splits: Vec<usize> = packed.ways.iter().map(|way| way.parts[0].symbols.len()).collect();
    splits.sort_unstable();
    assert_eq!(splits, [2, 4]);
    assert!(chart("s:start a:action e:end s>a a>e").alternatives().packed.is_empty());
}

#[test]
fn steps_run_both_ways_and_end_in_the_verdict() {
    let steps = chart(CHAIN).steps().steps;
    for action in ["start", "backward", "forward", "reduce", "wait"] {
        assert!(actions(&steps).contains(&action), "{action}");
    }
    let last: Vec<&str> = steps.iter().rev().take(2).map(|step| step.text.as_str()).collect();
    assert_eq!(last, ["Every symbol is read and every link is walked.", "Reduce to Chart."]);

    let steps = chart("s:start a:action b:action s>a a>b").steps().steps;
    let stuck = steps.iter().find(|step| step.action.name() == "stuck").unwrap();
    assert_eq!(stuck.item.as_deref(), Some("Chart → Start arrow Block • End"));
    assert_eq!(stuck.text, "Chart needs End next, by 2_1, and none is there.");
    assert_eq!(steps.last().unwrap().action.name(), "fail");
}

#[test]
fn a_parse_that_puts_symbols_back_is_shown_move_by_move() {
    let language = shipped("papers/std");
    let view = tables(&language);
    let text = "p:initial q:state p>q";
    let steps = Inspector::new(language.clone(), draw("transition", text)).unwrap().steps().steps;
    assert_eq!(actions(&steps).last(), Some(&"accept"));
    for step in steps.iter().filter(|step| step.action.name() == "forward") {
        let items = &view.forward[step.state.unwrap()].items;
        assert!(items.contains(step.item.as_ref().unwrap()), "{step:?}");
    }
    let mut broken =
        Inspector::new(language, draw("transition", &format!("{text} r:state"))).unwrap();
    let steps = broken.steps().steps;
    assert!(actions(&steps).ends_with(&["stuck", "fail"]));
    let trees = broken.trees();
    let roots =
        trees.roots.iter().map(|&root| (&*trees.nodes[root].name, trees.nodes[root].id.as_deref()));
    assert_eq!(roots.collect::<Vec<_>>(), [("Graph", None), ("NODEG", Some("r"))]);
}

#[test]
fn tables_carry_their_conflicts_and_joints() {
    let view = tables(&shipped("papers/dfd"));
    assert_eq!(view.forward.iter().filter(|state| !state.resumed).count(), 14);
    assert!(view.forward.iter().any(|state| !state.conflicts.is_empty()));
    let joints = || view.forward.iter().flat_map(|state| &state.ijset);
    assert!(
        joints().any(|joint| joint.contains('*')) && joints().any(|joint| joint.contains(" = "))
    );
    assert!(view.backward.iter().all(|state| state.ijset.is_empty()));
}
