//! Builds the diagram. Whatever has no kind yet gets the one that looks most like it.

use diagrammar_core::{End, Error, Head, Kind, LabelPlace, Language, Line, Role, Shape as Outline};
use diagrammar_scene::from_canvas;

use super::{Connector, Figure, Shape, Sketch, Tip};
use crate::NamedLanguage;
use crate::looks::{Looks, edge_difference};
use crate::notes::called;
use crate::read::Draft;

impl Sketch {
    pub(super) fn build(mut self, named: &NamedLanguage) -> Result<Draft, Error> {
        let language = named.language();
        let mut draft = Draft::new(named.name());
        (draft.notes, draft.flow) = (std::mem::take(&mut self.notes), self.flow);
        draft.flaws = std::mem::take(&mut self.flaws);
        draft.centred = self.drawn().any(|(_, shape)| shape.centre.is_some());
        draft.exported = self.exported.is_some();
        let links = self.links();

        let mut built: Vec<Option<(usize, &Kind)>> = vec![None; self.shapes.len()];
        for (index, shape) in self.drawn() {
            let Some(kind) = node_kind(shape, links.is_joined(index), language) else {
                let text = format!("Left out, since {} has nothing like them", named.name());
                draft.notes.name(&text, called(&shape.label, &shape.id));
                continue;
            };
            built[index] = Some((draft.nodes.len(), kind));
            let node = draft.node(&shape.id, &kind.name, shape.line)?;
            node.decoration = shape.decoration && kind.role != Role::Note;
            let (first, rest) = shape.label.split_once('\n').unwrap_or((&shape.label, ""));
            let marked = self.shows_marks
                && self.exported.is_some()
                && !first.is_empty()
                && first == kind.mark;
            node.label = if marked { rest } else { &shape.label }.to_owned();
            if kind.compartments.len() < 2
                && self.exported.is_none()
                && shape.label.contains("\n--")
            {
                node.label =
                    shape.label.lines().filter(|line| *line != "--").collect::<Vec<_>>().join("\n");
            }
            node.position =
                shape.frame.map(|frame| frame.origin()).or(shape.centre).map(from_canvas);
            if let Some(frame) = shape.frame {
                let own = |size: f64, usual: f64| {
                    Some(size.round().max(1.0)).filter(|&size| size != usual)
                };
                let fixed = kind.label_place == LabelPlace::Below
                    && frame.size().min_side() > 2.0 * kind.width.max(kind.height);
                if fixed {
                    node.position =
                        Some(from_canvas(frame.center() - (kind.width / 2.0, kind.height / 2.0)));
                } else {
                    (node.width, node.height) =
                        (own(frame.width(), kind.width), own(frame.height(), kind.height));
                }
            }
        }
        for (index, shape) in self.drawn() {
            let Some((node, _)) = built[index] else { continue };
            let mut around = self.lineage(index).skip(1).filter_map(|outer| built[outer]);
            let parent = around.find(|(_, kind)| kind.role.holds_nodes());
            if let Some(holder) = self
                .holder(shape)
                .filter(|&holder| built[holder].is_some_and(|(_, kind)| !kind.role.holds_nodes()))
            {
                let Shape { label, id, .. } = &self.shapes[holder];
                draft
                    .notes
                    .name("Shapes were taken out of what cannot hold them", called(label, id));
            }
            if let Some((subject, _)) = shape.about.and_then(|subject| built[subject]) {
                draft.ties.push([subject, node]);
            }
            let meant = shape.resembles.and_then(|meant| built[meant]);
            draft.nodes[node].resembles = meant.map(|(meant, _)| draft.nodes[meant].id.clone());
            draft.set_parent(node, parent.map(|(parent, _)| parent))?;
        }

        for mut connector in self.connectors.into_iter().filter(|connector| !connector.removed) {
            let kind = edge_kind(&mut connector, language, self.exported.is_some());
            let end = |at: usize| match connector.tips[at] {
                Tip::Loose(point) => Some(End::Loose(from_canvas(point))),
                Tip::At(shape) => built[shape].map(|(node, kind)| {
                    let port = connector.ports[at]
                        .clone()
                        .filter(|name| kind.port_index(Some(name), at == 1).is_some());
                    End::Attached { node: draft.nodes[node].id.clone(), port }
                }),
            };
            let (Some(kind), Some(from), Some(to)) = (kind, end(0), end(1)) else {
                draft.notes.count(&format!(
                    "Lines left out, since {} has no place for them",
                    named.name()
                ));
                continue;
            };
            // Where the direction means something, it must be seen.
            let lacks_head = connector.is_plain_line() && kind.head != Head::None;
            let mut ends = connector.tips.iter().filter_map(|tip| tip.shape());
            let is_picture = connector.decoration
                || kind.optional_head
                || ends.any(|end| self.shapes[end].decoration);
            if lacks_head && !is_picture {
                draft.notes.count("Lines that had no arrowhead and now have one");
            }
            // In UML, a head on an association says which way it may be followed.
            let is_navigable = named.name() == "class"
                && kind.head == Head::None
                && matches!(connector.marks, [tail, Head::Arrow | Head::Open] if tail == kind.tail);
            let has_no_marks = [kind.tail, kind.head] == [Head::None; 2];
            if has_no_marks && !is_navigable && connector.marks[0] != connector.marks[1] {
                draft.notes.count(&format!("Arrowheads left out, since {} have none", kind.plural));
            }
            let edge = draft.edge(&connector.id, &kind.name, [from, to], connector.line)?;
            let arrow = |mark: &Head| matches!(mark, Head::Arrow | Head::Open);
            let alike = connector.marks[0] == connector.marks[1] && !connector.is_plain_line();
            let always = kind.tail != Head::None && kind.tail == kind.head;
            edge.two_way = !always && (alike || connector.marks.iter().all(arrow));
            edge.route = connector.route.filter(|&route| route != kind.route);
            edge.waypoints = connector.waypoints.into_iter().map(from_canvas).collect();
            edge.decoration = connector.decoration;
            edge.style.head = match is_navigable {
                true => Some(Head::Open),
                false => (lacks_head && is_picture).then_some(Head::None),
            };
            // A kind's broken line stands for any, since a format may have one word for them all.
            let is_own = connector.keeps_stroke || kind.line == Line::Solid;
            edge.style.line = Some(connector.stroke).filter(|&own| own != kind.line && is_own);
            edge.label = connector.label;
            [edge.from_label, edge.to_label] = connector.end_labels;
        }
        Ok(draft)
    }
}

fn node_kind<'a>(shape: &Shape, joined: bool, language: &'a Language) -> Option<&'a Kind> {
    let stated = shape.kind.as_deref().and_then(|name| language.kind(name));
    // Roles that will do, best first.
    let roles: &[&[Role]] = match shape.figure {
        Figure::Note => &[&[Role::Note]],
        Figure::Group | Figure::Title if joined => {
            &[&[Role::Container], &[Role::Frame], &[Role::Node]]
        }
        Figure::Group | Figure::Title => &[&[Role::Frame], &[Role::Container]],
        _ => &[&[Role::Node], &[Role::Container]],
    };
    let looks = looks(shape.figure);
    let closest = |roles: &&[Role]| {
        let candidates = language.kinds().iter().filter(|kind| roles.contains(&kind.role));
        candidates.min_by_key(|kind| looks.difference(&Looks::of(kind)))
    };
    stated.filter(|kind| !kind.role.is_edge()).or_else(|| roles.iter().find_map(closest))
}

fn looks(figure: Figure) -> Looks<'static> {
    let shape = match figure {
        Figure::Rounded => &Outline::Rounded,
        Figure::Terminator => &Outline::Stadium,
        Figure::Ellipse | Figure::Unset => &Outline::Ellipse,
        Figure::Circle | Figure::DoubleCircle | Figure::Dot | Figure::Bullseye => &Outline::Circle,
        Figure::Diamond => &Outline::Diamond,
        Figure::Slanted => &Outline::Parallelogram,
        Figure::Store | Figure::Cylinder => &Outline::Rails,
        _ => &Outline::Rectangle,
    };
    let solid = matches!(figure, Figure::Dot | Figure::Bullseye | Figure::Bar);
    let double = matches!(figure, Figure::DoubleCircle | Figure::Bullseye);
    Looks { solid, double, ..Looks::plain(shape) }
}

/// Turns the connector round if a kind fits it better that way, as with a diamond at one end.
fn edge_kind<'a>(
    connector: &mut Connector,
    language: &'a Language,
    exported: bool,
) -> Option<&'a Kind> {
    let edges = language.kinds().iter().filter(|kind| kind.role.is_edge());
    let stated = edges.clone().find(|kind| connector.kind.as_ref() == Some(&kind.name));
    if exported && stated.is_some() {
        return stated;
    }
    let candidates = edges.filter(|kind| stated.is_none_or(|stated| stated.name == kind.name));
    let [tail, head] = connector.marks;
    let ways = candidates.flat_map(|kind| [(kind, false), (kind, true)]);
    let (kind, turned) = ways.min_by_key(|&(kind, turned)| {
        let marks = if turned { [head, tail] } else { [tail, head] };
        (edge_difference(marks, connector.stroke, kind), turned)
    })?;
    if turned {
        connector.reverse();
    }
    Some(kind)
}
