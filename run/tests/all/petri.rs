//! Firing a Petri net's transitions.

use diagrammar_run::PetriNet;

use crate::diagram;

fn net(arcs: &str) -> PetriNet {
    PetriNet::new(&diagram(&format!(
        r#"{{"diagrammar": 1, "language": "petri", "nodes": [
            {{"id": "p", "kind": "place", "label": "room 7\n•••"}}, {{"id": "q", "kind": "place", "label": "12"}},
            {{"id": "t", "kind": "transition"}}], "edges": [{arcs}]}}"#
    )))
}

fn tokens(net: &PetriNet) -> Vec<u64> {
    net.marking().map(|(_, tokens)| tokens).collect()
}

#[test]
fn firing_moves_tokens_by_weight_while_there_are_enough() {
    let mut net = net(
        r#"{"id": "a", "kind": "arc", "from": "p", "to": "t"}, {"id": "b", "kind": "arc", "from": "p", "to": "t"},
        {"id": "c", "kind": "arc", "from": "t", "to": "q", "label": "5"}"#,
    );
    assert_eq!((tokens(&net), net.enabled().collect::<Vec<_>>()), (vec![3, 0], vec!["t"]));
    assert!(net.fire("t"));
    assert_eq!((tokens(&net), net.enabled().count()), (vec![1, 5], 0));
    assert!(!net.fire("t") && !net.fire("p"));
    assert_eq!(tokens(&net), [1, 5]);
}

#[test]
fn an_arc_with_two_heads_needs_tokens_and_gives_them_back() {
    let arc = |weight: u8| {
        format!(
            r#"{{"id": "a", "kind": "arc", "from": "t", "to": "p", "label": "{weight}", "twoWay": true}}"#
        )
    };
    let mut enough = net(&arc(3));
    assert!(enough.fire("t") && tokens(&enough) == [3, 0]);
    assert!(!net(&arc(4)).fire("t"));
}
