//! Reads a sketch as an informal chart, to which nothing is added.

use diagrammar_core::Line;

use super::words::{opens_with_end, opens_with_start, says_end, says_start};
use super::{Figure, Links, Shape, Sketch};

impl Sketch {
    pub(super) fn make_informal_chart(&mut self) {
        let links = self.links();
        let terminals = self.terminals(&links);
        for index in self.member_indices() {
            let kind = terminals[index].unwrap_or(match self.shapes[index].figure {
                Figure::Diamond => "decision",
                Figure::Slanted => "io",
                Figure::Store | Figure::Cylinder | Figure::Document => "store",
                figure if figure.is_terminal() => "thing",
                _ => "action",
            });
            self.suggest(index, kind);
        }
        for line in self.find_asides(&links) {
            let connector = &mut self.connectors[line];
            connector.keeps_stroke = connector.stroke == Line::Solid && !connector.is_plain_line();
        }
        for connector in &mut self.connectors {
            let kind = match connector.stroke {
                _ if connector.is_plain_line() => "line",
                _ if connector.keeps_stroke => "aside",
                Line::Solid => "arrow",
                _ => "aside",
            };
            connector.kind.get_or_insert_with(|| kind.to_owned());
        }
    }

    /// For each shape, whether the author drew it as a start or as an end. An outline alone says
    /// so only in a chart that is plainly a flow, since users and services are drawn round too.
    pub(super) fn terminals(&self, links: &Links) -> Vec<Option<&'static str>> {
        let mut kinds = vec![None; self.shapes.len()];
        let is_source = |index: usize| links.entering[index].is_empty();
        let is_sink = |index: usize| links.leaving[index].is_empty();
        for (index, Shape { figure, label, .. }) in self.members() {
            let round = figure.is_terminal();
            kinds[index] = match figure {
                Figure::Diamond => None,
                Figure::Dot if is_source(index) => Some("start"),
                Figure::Bullseye => Some("end"),
                _ if is_sink(index) && (says_end(label) || round && opens_with_end(label)) => {
                    Some("end")
                }
                _ if says_start(label) && !is_sink(index) => Some("start"),
                _ if is_source(index) && round && opens_with_start(label) => Some("start"),
                _ => None,
            };
        }
        let mut sources = self.members().filter(|&(index, _)| is_source(index) && !is_sink(index));
        let only_source = sources.next().filter(|_| sources.next().is_none());
        let opener = only_source.filter(|(_, shape)| shape.figure.is_terminal()).map(|it| it.0);
        let decides = (self.members()).any(|(index, shape)| {
            shape.figure == Figure::Diamond && links.leaving[index].len() > 1
        });
        if let Some(opener) = opener.filter(|_| decides || kinds.contains(&Some("end"))) {
            kinds[opener] = Some("start");
        }
        let are_round =
            |(index, shape): (usize, &Shape)| kinds[index].is_some() && shape.figure.is_terminal();
        if self.members().any(are_round) {
            let ends = self.members().filter(|(index, shape)| {
                shape.figure.is_terminal() && is_sink(*index) && !is_source(*index)
            });
            ends.for_each(|(index, _)| kinds[index] = Some("end"));
        }
        kinds
    }
}
