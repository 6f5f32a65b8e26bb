//! The choice of a kind for a new node, at a loose end or on empty canvas.

use diagrammar_core::{Edge, Edit, End, Symbol};
use diagrammar_scene::kurbo::{Point, Vec2};
use diagrammar_scene::{from_canvas, to_canvas};

use super::prompts::put_symbols;
use crate::editor::Editor;
use crate::editor::hit::takes_edges;
use crate::messages::advice::{Prompt, Question};

/// An open question: which kind of node goes here?
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// The point of the canvas.
    pub at: Point,
    /// The kinds that the grammar allows here.
    pub legal: Vec<String>,
    /// The rest, since nothing is forbidden.
    pub others: Vec<String>,
    /// The edge that ends here. It is in the diagram, as part of the step under way.
    pub edge: Option<Edge>,
    /// Whether it is known yet which kinds are legal.
    pub is_ready: bool,
    /// For each legal kind, the port that the edge should take.
    ports: Vec<Option<String>>,
    /// Whether the edge stays, loose, if no kind is chosen.
    keep: bool,
}

impl Editor {
    /// The open offer.
    pub fn offer(&self) -> Option<&Offer> {
        self.assist.offer.as_ref()
    }

    /// Offers every kind of node at a point of the canvas.
    pub(in crate::editor) fn offer_at(&mut self, at: Point) {
        let kinds = self.language().kinds().iter().filter(|kind| !kind.role.is_edge());
        let legal = kinds.map(|kind| kind.name.clone()).collect();
        self.assist.offer = Some(Offer {
            at,
            legal,
            others: Vec::new(),
            edge: None,
            is_ready: true,
            ports: Vec::new(),
            keep: false,
        });
    }

    /// Offers a new node at the end of an edge that leaves in this direction.
    pub(in crate::editor) fn offer_beside(&mut self, from: End, direction: Vec2) {
        let (Some(frame), Some(kind)) =
            (from.node().and_then(|id| self.frame(id)), self.usual_kind(true))
        else {
            return;
        };
        let reach = Vec2::new(
            direction.x * (frame.width() / 2.0 + 144.0),
            direction.y * (frame.height() / 2.0 + 88.0),
        );
        let to = End::Loose(from_canvas(frame.center() + reach));
        self.offer_at_end(Edge::new(self.diagram().unused_id("e"), &kind.name, from, to), false);
    }

    /// Draws an edge with a loose head, and offers a node for it.
    pub(in crate::editor) fn offer_at_end(&mut self, edge: Edge, keep: bool) {
        let End::Loose(at) = edge.to else { return };
        if self.stage(&[Edit::put(edge.clone())]) {
            let kinds = self.language().kinds().iter().filter(|kind| takes_edges(kind));
            self.assist.offer = Some(Offer {
                at: to_canvas(at),
                legal: Vec::new(),
                others: kinds.map(|kind| kind.name.clone()).collect(),
                edge: Some(edge),
                is_ready: false,
                ports: Vec::new(),
                keep,
            });
        }
    }

    pub(super) fn offer_question(&self) -> Option<Question> {
        let edge = self.offer().filter(|offer| !offer.is_ready)?.edge.as_ref()?;
        let at = edge.from.node().map(str::to_owned);
        Some(Question::Prompts { at, without: Some(edge.id.clone()) })
    }

    /// Takes the legal kinds from the prompts at the tail of the offer's edge.
    pub(super) fn fill_offer(&mut self, prompts: Vec<Prompt>) {
        let Some(offer) = &mut self.assist.offer else { return };
        let kind = offer.edge.as_ref().map(|edge| &edge.kind);
        for prompt in prompts {
            if prompt.leaving.as_ref() == kind && !offer.legal.contains(&prompt.node) {
                let prompted = put_symbols(&prompt.edits).find_map(Symbol::as_edge);
                offer.ports.push(prompted.and_then(|edge| edge.to.port()).map(str::to_owned));
                offer.legal.push(prompt.node);
            }
        }
        offer.others.retain(|kind| !offer.legal.contains(kind));
        offer.is_ready = true;
    }

    /// Answers the offer with a kind. The node and its edge are one undo step.
    pub fn accept_offer(&mut self, kind: &str) {
        let Some(offer) = self.assist.offer.take() else { return };
        let node = self.node_at(kind, offer.at);
        if let Some(mut edge) = offer.edge {
            let port = offer
                .legal
                .iter()
                .zip(offer.ports)
                .find(|(name, _)| *name == kind)
                .and_then(|(_, port)| port);
            edge.to = End::Attached { node: node.id.clone(), port };
            self.stage(&[Edit::put(node.clone()), Edit::put(edge)]);
        }
        self.add_node(node);
    }

    /// Closes the offer with no kind chosen.
    pub fn dismiss_offer(&mut self) {
        let Some(offer) = self.assist.offer.take() else { return };
        if !offer.keep {
            self.refusal = self.document.roll_back().err();
        }
        self.commit();
    }
}
