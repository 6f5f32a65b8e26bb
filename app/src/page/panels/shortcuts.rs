//! The sheet of shortcuts.

use leptos::prelude::*;

use super::piece::{IntoPiece, Piece};
use crate::page::commands::{GROUPS, spell};

/// What the canvas does with keys and the pointer, beyond the table of commands.
const CANVAS: [(&str, &[(&str, &str)]); 2] = [
    (
        "On the canvas",
        &[
            ("Add the chosen prompt", "Tab"),
            ("Choose a prompt, or nudge", "Arrows"),
            ("Label the selection", "Just type"),
            ("New line in a label", "Shift+Enter"),
            ("Hide prompts, then deselect", "Esc"),
            ("Select a neighbour", "Alt+Arrows"),
            ("Move by the grid", "Shift+Arrows"),
            ("Resize", "Mod+Shift+Arrows"),
            ("Take a kind from the palette", "1 to 9"),
        ],
    ),
    (
        "With the pointer",
        &[
            ("Draw an edge", "Drag a node's dot"),
            ("Add a node, or edit a label", "Double-click"),
            ("Add to the selection", "Shift+click"),
            ("Drag a copy", "Alt+drag"),
            ("Move without snapping", "Mod+drag"),
            ("Pan", "Space+drag"),
            ("Zoom", "Mod+wheel"),
        ],
    ),
];

fn group(heading: &'static str, rows: Vec<(&'static str, String)>) -> Piece {
    let rows = rows
        .into_iter()
        .map(|(title, keys)| view! { <div><dt>{title}</dt> <dd><kbd>{keys}</kbd></dd></div> });
    view! { <section><h3>{heading}</h3> <dl>{rows.collect_view()}</dl></section> }.piece()
}

pub(super) fn shortcuts() -> Piece {
    let canvas = CANVAS.iter().map(|(heading, rows)| {
        group(heading, rows.iter().map(|(title, keys)| (*title, spell(keys))).collect())
    });
    let commands = GROUPS.iter().map(|(heading, lists)| {
        let bound = lists.iter().copied().flatten().filter(|command| !command.keys.is_empty());
        group(
            heading,
            bound
                .map(|command| (command.title.trim_end_matches('…'), command.shortcut()))
                .collect(),
        )
    });
    view! { <div class="shortcuts" tabindex="0" role="group" aria-label="All shortcuts">{canvas.chain(commands).collect::<Vec<Piece>>()}</div> }.piece()
}
