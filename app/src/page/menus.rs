//! Menus and searches, and those of them that list kinds and symbols.

use std::cell::Cell;
use std::sync::Arc;

use diagrammar_app::Editor;
use diagrammar_core::{End, Kind};
use diagrammar_scene::kurbo::{Point, Vec2};
use icondata_lu::{LuCircleDashed, LuUngroup};
use leptos::prelude::*;

use super::state::{edit, read};
use super::ui::{Dialog, Item, Menu, Picture, capital, open_dialog, ui};

const MOST_RESULTS: usize = 50;
const OFFER: &str = "Kind of the new node";

thread_local! {
    static OFFERING: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn open(name: &'static str, at: Point, mut groups: Vec<Vec<Item>>) {
    groups.retain(|group| !group.is_empty());
    ui().menu.set(Some(Menu { name, at, groups }));
}

pub(crate) fn close() {
    if ui().menu.with_untracked(Option::is_some) {
        ui().menu.set(None);
        edit(Editor::dismiss_offer);
    }
}

pub(crate) fn selection_on_screen() -> Point {
    read(|editor| {
        let placed = editor.selection().ids().first().and_then(|id| editor.scene().get(id));
        editor
            .camera
            .to_screen(placed.map_or(editor.camera.clear().center(), |placed| placed.middle()))
    })
}

fn kind_item(kind: &Kind, action: fn(&mut Editor, &str)) -> Item {
    let name = kind.name.clone();
    Item::new(capital(&kind.title), Picture::Kind(Box::new(kind.clone())), move || {
        edit(|editor| action(editor, &name))
    })
}

fn kind_items(edges: bool, action: fn(&mut Editor, &str)) -> Vec<Item> {
    read(|editor| {
        editor
            .language()
            .kinds()
            .iter()
            .filter(|kind| kind.role.is_edge() == edges)
            .map(|kind| kind_item(kind, action))
            .collect()
    })
}

pub(crate) fn change_kind() {
    change_kind_at(selection_on_screen());
}

pub(crate) fn change_kind_at(at: Point) {
    let edges = read(|editor| {
        editor.selection().ids().iter().any(|id| editor.diagram().edge(id).is_some())
    });
    open("Kind", at, vec![kind_items(edges, Editor::change_kind)]);
}

pub(crate) fn add_node() {
    open(OFFER, selection_on_screen(), vec![kind_items(false, Editor::place_nearby)]);
}

/// Opens or closes the menu that answers the editor's offer.
pub(crate) fn sync_offer() {
    let offering = read(|editor| editor.offer().is_some_and(|offer| offer.is_ready));
    if OFFERING.replace(offering) == offering {
        return;
    }
    read(|editor| {
        let Some(offer) = editor.offer().filter(|_| offering) else {
            if ui().menu.with_untracked(|menu| menu.as_ref().is_some_and(|menu| menu.name == OFFER))
            {
                ui().menu.set(None);
            }
            return;
        };
        let items = |names: &[String], hint: &str| -> Vec<Item> {
            let kinds = names.iter().filter_map(|name| editor.language().kind(name));
            kinds.map(|kind| kind_item(kind, Editor::accept_offer).hinted(hint)).collect()
        };
        let mut groups = vec![items(&offer.legal, ""), items(&offer.others, "does not fit")];
        if offer.edge.is_some() {
            groups.push(vec![
                Item::new("No node", Picture::Icon(LuCircleDashed), || {}).hinted("Esc"),
            ]);
        }
        open(OFFER, editor.camera.to_screen(offer.at) + Vec2::new(14.0, 14.0), groups);
    });
}

pub(crate) fn fits(text: &str, query: &str) -> bool {
    let text = text.to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

pub(crate) fn search(
    name: &'static str,
    items: impl Fn(&str) -> Vec<Item> + Send + Sync + 'static,
) {
    open_dialog(Dialog::Search(name, Arc::new(items)));
}

fn symbol_item(
    editor: &Editor,
    id: &str,
    action: impl Fn() + Send + Sync + 'static,
) -> Option<Item> {
    Some(Item::new(
        capital(&editor.describe(id)),
        Picture::Kind(Box::new(editor.kind_of(id)?.clone())),
        action,
    ))
}

/// Whether a symbol's label or its kind holds each word of the query.
fn is_found(editor: &Editor, id: &str, query: &str) -> bool {
    let (symbol, kind) = (editor.diagram().get(id), editor.kind_of(id));
    symbol
        .zip(kind)
        .is_some_and(|(symbol, kind)| fits(&format!("{} {}", kind.title, symbol.label()), query))
}

pub(crate) fn find() {
    search("Find by label", |query| {
        read(|editor| {
            let diagram = editor.diagram();
            let ids =
                diagram.nodes().map(|node| &node.id).chain(diagram.edges().map(|edge| &edge.id));
            let item = |id: &String| {
                let ids = [id.clone()];
                symbol_item(editor, id, move || edit(|editor| editor.go_to(&ids)))
            };
            ids.filter(|id| is_found(editor, id, query))
                .filter_map(item)
                .take(MOST_RESULTS)
                .collect()
        })
    });
}

fn end_items(
    query: &str,
    action: impl Fn(&mut Editor, End) + Copy + Send + Sync + 'static,
) -> Vec<Item> {
    read(|editor| {
        let nodes = editor.diagram().nodes().filter(|node| is_found(editor, &node.id, query));
        let item = |end: End| {
            let (id, hint) =
                (end.node()?.to_owned(), end.port().map(|port| format!("port {port}")));
            let item =
                symbol_item(editor, &id, move || edit(|editor| action(editor, end.clone())))?;
            Some(item.hinted(hint.unwrap_or_default()))
        };
        nodes
            .flat_map(|node| editor.ends_of(&node.id))
            .filter_map(item)
            .take(MOST_RESULTS)
            .collect()
    })
}

pub(crate) fn connect() {
    search("Connect to", |query| end_items(query, Editor::connect_to));
}

pub(crate) fn attach(head: bool) {
    search("Attach to", move |query| {
        let mut items = end_items(query, move |editor, end| editor.attach(head, Some(end)));
        items.push(Item::new("Nothing", Picture::Icon(LuCircleDashed), move || {
            edit(|editor| editor.attach(head, None))
        }));
        items
    });
}

pub(crate) fn move_into() {
    search("Move into", |query| {
        read(|editor| {
            let item = |id: String| {
                symbol_item(editor, &id.clone(), move || {
                    edit(|editor| editor.move_into(Some(id.clone())))
                })
            };
            let found =
                editor.open_containers().into_iter().filter(|id| is_found(editor, id, query));
            let out = Item::new("No container", Picture::Icon(LuUngroup), || {
                edit(|editor| editor.move_into(None))
            });
            found.filter_map(item).take(MOST_RESULTS).chain([out]).collect()
        })
    });
}
