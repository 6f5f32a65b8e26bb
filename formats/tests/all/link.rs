//! Share links.

use diagrammar_core::{Diagram, Edge, End, Node, Point, Symbol};
use diagrammar_formats::{from_link, to_link};

use crate::support::{examples, opened, sample};

/// The two samples are frozen: every later release must open them.
#[test]
fn version_1_opens() {
    let file = opened(&sample("version-1.diagram.json")).diagram;
    assert_eq!((file.len(), file.node("take").unwrap().label.as_str()), (10, "Take order"));
    assert_eq!(opened(&sample("version-1.link.txt")).diagram, file);
}

#[test]
fn a_link_reopens_the_same_diagram() {
    for diagram in examples() {
        let link = to_link(&diagram, "https://example.org/a?b#old");
        let fragment = link.strip_prefix("https://example.org/a?b#").unwrap();
        let wrapped = format!("<{}\n {}>.", &link[..60], &link[60..]);
        for form in
            [&link, fragment, &format!("#{fragment}"), &link.replace("z1:", "z1%3A"), &wrapped]
        {
            assert_eq!(from_link(form).unwrap(), diagram);
        }
    }
}

#[test]
fn fifty_symbols_fit_in_two_thousand_characters() {
    let words: Vec<&str> = "check send store update cancel review approve notify customer invoice payment order \
        account report stock delivery address request receipt balance ticket supplier schedule refund catalogue \
        warehouse password session booking summary manager archive quote discount parcel message profile"
        .split_whitespace()
        .collect();
    for (seed, node_count) in (0..20).zip([20, 25, 30, 50].into_iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut symbol = |index: usize| -> Symbol {
            let label = (0..random.usize(2..4))
                .map(|_| words[random.usize(..words.len())])
                .collect::<Vec<_>>()
                .join(" ");
            if index < node_count {
                let mut node = Node::new(
                    format!("n{index}"),
                    ["process", "store", "entity"][random.usize(..3)],
                );
                (node.label, node.position) = (
                    label,
                    Some(Point { x: random.u16(..2000).into(), y: random.u16(..1200).into() }),
                );
                return node.into();
            }
            let [from, to] = [(); 2].map(|()| End::at(format!("n{}", random.usize(..node_count))));
            let mut edge = Edge::new(format!("e{index}"), "flow", from, to);
            edge.label = label;
            edge.into()
        };
        let diagram = Diagram::from_symbols("dfd", (0..50).map(&mut symbol)).unwrap();
        let length = to_link(&diagram, "https://example.org/diagrammar/").len();
        assert!(length < 2_000, "{length}");
    }
}

#[test]
fn a_link_cut_anywhere_says_so() {
    let link = sample("version-1.link.txt");
    for end in link.find('#').unwrap() + 1..link.trim().len() {
        let message = from_link(&link[..end]).unwrap_err().to_string();
        assert!(message.contains("cut off"), "at {end}: {message}");
    }
}

#[test]
fn other_damage_is_named() {
    let link = sample("version-1.link.txt");
    let message = |link: &str| from_link(link).unwrap_err().to_string();
    assert!(message(&link.replace("z1:", "z9:")).contains("\"z9\""));
    assert!(message(&format!("{}!{}", &link[..40], &link[40..])).contains("'!', character 12"));
    assert!(message(&format!("{}AAAA{}", &link[..200], &link[204..])).contains("damaged"));
    assert!(message("https://example.org/").contains("no diagram"));
}
