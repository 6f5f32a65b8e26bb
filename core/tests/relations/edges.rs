//! Undirected edges, and paths over wires.

use diagrammar_core::Head;

use super::{LOGIC, NETWORK, ROADS, accepts, load, messages, open, titles};

#[test]
fn an_undirected_edge_matches_either_way_round() {
    for ways in 0..16 {
        let ends = [["p", "j"], ["j", "m"], ["j", "m"], ["p", "m"]].into_iter().enumerate();
        let edges: Vec<String> = ends
            .map(|(at, it)| format!("{}>{}", it[ways >> at & 1], it[!ways >> at & 1]))
            .collect();
        assert!(accepts(&open(
            NETWORK,
            &format!("plus:p minus:m junction:j resistor:{}", edges.join(","))
        )));
    }
    assert!(!accepts(&open(NETWORK, "plus:p minus:m junction:a,b resistor:p>a,p>b,a>b,a>m,b>m")));
    assert_eq!(load(NETWORK).kind("resistor").unwrap().head, Head::None);
}

#[test]
fn repetitions_counts_paths_and_warnings_find_it_at_either_end() {
    assert_eq!(messages(&open(ROADS, "city:a,b,c farm:f,g road:b>a,b>c lane:a>f,g>a")), [""; 0]);
    assert_eq!(
        messages(&open(ROADS, "city:a,b farm:f road:a>b lane:a>f,f>b")),
        ["The farm \"f\" is linked to two lanes. A farm has one lane."]
    );
    assert_eq!(
        messages(&open(ROADS, "city:a,b,c lane:a>b,a>c,b>c")),
        ["Lanes go round the city \"b\"."]
    );
}

#[test]
fn it_is_prompted_once_and_never_reversed() {
    let mut session = open(ROADS, "city:a");
    let prompts = session.prompts(Some("a"));
    let by_road =
        prompts.iter().filter(|it| it.edge.as_deref() == Some("road") && it.node == "city");
    assert_eq!(by_road.count(), 1);
    let titles =
        titles(&mut open(NETWORK, "plus:p minus:m junction:a,b resistor:p>a,p>b,a>b,a>m,b>m"));
    assert!(!titles.is_empty() && titles.iter().all(|it| !it.contains("everse")), "{titles:?}");
}

#[test]
fn a_path_follows_ports_and_not_how_wires_were_drawn() {
    let is_fed =
        |wires: &str| accepts(&open(LOGIC, &format!("input:i gate:g output:o lead:{wires}")));
    assert!(is_fed("i.q>g.a,g.q>o.a"));
    assert!(is_fed("g.a>i.q,o.a>g.q"));
    assert!(is_fed("i.q>g.a,o.a>g.a"), "one net feeds both");
    assert!(!is_fed("i.q>g.a,g.b>o.a"), "a gate does not feed its own inputs");
}
