//! Automatic layout. It returns edits, so that it undoes in one step.

mod around;
mod labels;
mod layered;
mod problem;
mod simple;

use std::borrow::Cow;

use diagrammar_core::{Diagram, Edge, Edit, End, Language, Node, Point, PortFlow};

#[doc(hidden)]
pub use labels::part_labels;
use problem::{Engine, Model, Rect};
#[doc(hidden)]
pub use problem::{Flow, usual_flow};

/// Gives a position to each node that has none, and leaves the others where they are.
/// A container grows if what was placed in it needs the room.
pub fn place(diagram: &Diagram, language: &Language) -> Vec<Edit> {
    place_along(diagram, language, None)
}

/// Like [`place`], along the way that the nodes' ports face. Where those do not say, `flat` asks
/// for a drawing that is wide and low. This is for our own programs, and not part of the API.
#[doc(hidden)]
pub fn place_by_ports(diagram: &Diagram, language: &Language, flat: bool) -> Vec<Edit> {
    let ports =
        diagram.nodes().filter_map(|node| language.kind(&node.kind)).flat_map(|it| &it.ports);
    let sideways = |at: Point| (at.x - 0.5).abs() - (at.y - 0.5).abs();
    let leaning =
        ports.filter_map(|port| port.place.map(sideways).filter(|_| port.flow == PortFlow::In));
    let flow = match leaning.reduce(|sum, one| sum + one) {
        Some(leaning) => Some(if leaning > 0.0 { Flow::Right } else { Flow::Down }),
        // What no edge joins stands across the flow.
        None if diagram.edges().next().is_none() => Some(Flow::Down),
        None => flat.then_some(Flow::Right),
    };
    place_along(diagram, language, flow)
}

/// Like [`place`], with a plain tree layout in place of the layered one.
pub fn place_simply(diagram: &Diagram, language: &Language) -> Vec<Edit> {
    around::place(diagram, language, None, simple::arrange)
}

/// Lays the whole diagram out in layers, with its top left corner where it was. In a language
/// where positions carry meaning, only what has none is placed.
pub fn tidy(diagram: &Diagram, language: &Language) -> Vec<Edit> {
    if language.spatial_tolerance().is_some() {
        return place(diagram, language);
    }
    let model = Model::new(diagram, language, None);
    let corners = model.nodes.iter().filter_map(|node| node.position);
    let bounds = Rect::around(corners.map(|corner| Rect::new(corner, [0.0; 2])));
    let [x, y] = bounds.map_or([problem::MARGIN; 2], |bounds| bounds.corner);
    let all: Vec<usize> = (0..model.nodes.len()).collect();
    let part = model.part(&all);
    let mut solution = layered::arrange(&part.problem);
    solution.move_to([x, y]);

    let nodes = all.iter().filter_map(|&index| model.moved(index, solution.boxes[index]));
    let mut edits: Vec<Edit> = nodes.collect();
    edits.extend(model.rerouted(&part, &solution, true));
    // A loose end follows the node at the other end.
    for edge in diagram.edges() {
        let ([Some(id), None] | [None, Some(id)]) = [edge.from.node(), edge.to.node()] else {
            continue;
        };
        let index = model.index[id];
        let Node { position: Some(old), .. } = model.nodes[index] else { continue };
        let [x, y] = solution.boxes[index].corner;
        let mut edge = edge.clone();
        for end in [&mut edge.from, &mut edge.to] {
            if let End::Loose(point) = end {
                (point.x, point.y) = (point.x + x.round() - old.x, point.y + y.round() - old.y);
            }
        }
        edge.waypoints.clear();
        edits.push(Edit::put(edge));
    }
    part_labels(diagram, language, edits)
}

/// What a file asks of its layout.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Wishes {
    pub flow: Option<Flow>,
    /// The ids of nodes that belong near each other though no edge joins them.
    pub ties: Vec<[String; 2]>,
}

#[doc(hidden)]
pub fn place_as_wished(diagram: &Diagram, language: &Language, wishes: Wishes) -> Vec<Edit> {
    let mut tied = Cow::Borrowed(diagram);
    for [from, to] in wishes.ties {
        let tie = Edge::new(tied.unused_id("tie"), "", End::at(from), End::at(to));
        // One that does not fit within the limits is only a wish.
        let _ = tied.to_mut().apply(&[Edit::put(tie)]);
    }
    let mut edits = place_along(&tied, language, wishes.flow);
    edits.retain(|edit| matches!(edit, Edit::Put(symbol) if diagram.get(symbol.id()).is_some()));
    edits
}

fn place_along(diagram: &Diagram, language: &Language, flow: Option<Flow>) -> Vec<Edit> {
    let unplaced = diagram.nodes().filter(|node| node.position.is_none()).count();
    let engine: Engine = if unplaced > layered::MOST { simple::arrange } else { layered::arrange };
    let edits = around::place(diagram, language, flow, engine);
    let whole = unplaced == diagram.nodes().count();
    if whole { part_labels(diagram, language, edits) } else { edits }
}
