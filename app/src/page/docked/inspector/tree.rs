//! The parse tree, linked both ways with the canvas.

use diagrammar_app::dock::outline::{Outline, Row};
use diagrammar_app::messages::inspecting::InspectTrees;
use diagrammar_core::inspect::Trees;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, ScrollLogicalPosition};

use super::shared::{Pane, label, rule, version};
use crate::page::dock::focus::{after_render, scroll_to};
use crate::page::dock::reactive::effect;
use crate::page::dock::widgets::{Button, Checkbox};
use crate::page::dock::{Host, actions};
use crate::page::dom;
use crate::page::state::read;
use crate::page::ui::counted;

/// Rows that are nested deeper than this are not indented further.
const MOST_INDENT: usize = 16;

#[derive(Clone)]
struct Summary {
    whole: String,
    unread: Vec<String>,
    work: String,
}

impl Summary {
    fn of(trees: &Trees, is_accepted: bool) -> Self {
        let inner = || trees.nodes.iter().filter(|node| !node.children.is_empty());
        let whole = match is_accepted {
            true => "One sentence.".to_owned(),
            false => format!("No sentence: {}.", counted(trees.roots.len(), "piece")),
        };
        let work = match trees.nodes.iter().any(|node| node.reused) {
            true => format!(
                "The last edit reused {} of {}, in {}.",
                inner().filter(|node| node.reused).count(),
                counted(inner().count(), "subtree"),
                counted(trees.steps as usize, "step"),
            ),
            false => "Edit the diagram to see what the parser reuses.".to_owned(),
        };
        Self { whole, unread: trees.unread.clone(), work }
    }

    fn view(self) -> impl IntoView {
        let Self { whole, unread, work } = self;
        let text = format!("{} unread.", counted(unread.len(), "symbol"));
        let unread = (!unread.is_empty())
            .then(|| view! { <Button text look="link" action=move || actions::select(&unread) /> });
        view! { <strong>{whole}</strong> " " {unread} <small>{work}</small> }
    }
}

/// The rows on the page.
#[derive(Clone, Copy)]
struct List {
    outline: RwSignal<Outline>,
    element: NodeRef<Div>,
    /// The selection that a choice here made. It need not be looked for in the tree.
    echo: StoredValue<Option<Vec<String>>>,
    hovered: RwSignal<Vec<String>>,
}

impl List {
    /// Changes the rows. The focus, if it was among them, goes to the chosen one.
    fn change(self, change: impl FnOnce(&mut Outline)) {
        let list = self.element.get_untracked();
        let had_focus = list.as_ref().is_some_and(|it| it.matches(":focus-within") == Ok(true));
        self.outline.update(change);
        after_render(move || {
            let Some(row) = list.and_then(|list| dom::find(&list, "[tabindex='0']")) else {
                return;
            };
            if row.matches("[aria-selected='true']") == Ok(true) {
                scroll_to(&row, ScrollLogicalPosition::Nearest);
                if had_focus {
                    dom::focus(&row);
                }
            }
        });
    }

    fn choose(self, row: Option<Row>) {
        let Some(row) = row else { return };
        self.change(|outline| {
            let index = outline.choose(row);
            actions::select(&outline.symbols(index));
        });
        self.echo.set_value(Some(read(|editor| editor.selection().ids().to_vec())));
    }

    /// The node of a row and whether it is unfolded, if it can fold.
    fn folding(self, row: Row) -> Option<(usize, bool)> {
        let Row::Node { index, .. } = row else { return None };
        Some((index, self.outline.read_untracked().is_unfolded(index)?))
    }

    fn click(self, event: &MouseEvent, row: Row) {
        match self.folding(row).filter(|_| dom::closest(event, "i").is_some()) {
            Some((index, is_open)) => self.outline.write().fold(index, !is_open),
            None => self.choose(Some(row)),
        }
    }

    fn key(self, event: &KeyboardEvent, row: Row) {
        let (rows, parent) = self.outline.with_untracked(|it| (it.rows(), it.parent(row)));
        let place = rows.iter().position(|&it| it == row).unwrap_or_default();
        match (event.key().as_str(), self.folding(row)) {
            ("ArrowRight", Some((index, false))) => self.outline.write().fold(index, true),
            ("ArrowLeft", Some((index, true))) => self.outline.write().fold(index, false),
            ("ArrowDown" | "ArrowRight", _) => self.choose(rows.get(place + 1).copied()),
            ("ArrowUp", _) => self.choose(rows[..place].last().copied()),
            ("ArrowLeft", _) => self.choose(parent),
            ("Enter", _) => self.choose(Some(row)),
            _ => return,
        }
        event.prevent_default();
    }

    fn hover(self, row: Row) {
        self.hovered.set(match row {
            Row::Node { index, .. } => self.outline.read_untracked().symbols(index),
            Row::Pager { .. } => Vec::new(),
        });
    }

    fn rows(self) -> impl IntoView {
        let outline = self.outline.read();
        let (rows, has_reuse) = (outline.rows(), outline.has_reuse());
        let is_chosen =
            |row: &Row| matches!(*row, Row::Node { index, .. } if outline.chosen() == Some(index));
        let entry = rows.iter().position(is_chosen).unwrap_or_default();
        let item = |(place, row): (usize, &Row)| {
            let row = *row;
            let (depth, contents) = match row {
                Row::Node { index, depth } => (Some(depth), node(&outline, index, has_reuse)),
                Row::Pager { count, is_earlier: true, .. } => {
                    (None, format!("{count} earlier…").into_any())
                }
                Row::Pager { count, .. } => (None, format!("{count} more…").into_any()),
            };
            let item = view! {
                <div role="treeitem" class:more=depth.is_none() tabindex=if place == entry { "0" } else { "-1" }
                    style:--depth=depth.map_or(1, |depth| depth.min(MOST_INDENT)).to_string()
                    aria-selected=is_chosen(&row).to_string()
                    aria-expanded=self.folding(row).map(|(_, is_open)| is_open.to_string())
                    on:click=move |event| self.click(&event, row) on:keydown=move |event| self.key(&event, row)
                    on:pointerover=move |_| self.hover(row)>
                    {contents}
                </div>
            };
            // Leptos has no method for this attribute.
            item.attr("aria-level", depth.map(|depth| depth + 1))
        };
        rows.iter().enumerate().map(item).collect_view()
    }
}

fn node(outline: &Outline, index: usize, has_reuse: bool) -> AnyView {
    let node = outline.node(index);
    if let Some(id) = &node.id {
        return view! { <i></i><span>{node.name.clone()}</span><small>{label(id)}</small> }
            .into_any();
    }
    let size = counted(outline.size(index), "symbol");
    let detail = node.production.map_or(size.clone(), |it| format!("{size} · {}", rule(it)));
    let fate = if node.reused { "reused" } else { "rebuilt" };
    let tag = (has_reuse && !node.children.is_empty())
        .then(|| view! { <span class=format!("tag {fate}")>{fate}</span> });
    view! { <i></i><b>{node.name.clone()}</b><small>{detail}</small>{tag} }.into_any()
}

#[component]
pub(super) fn Tree(host: Host) -> impl IntoView {
    let list = List {
        outline: RwSignal::new(Outline::new(Trees::default())),
        element: NodeRef::new(),
        echo: StoredValue::default(),
        hovered: RwSignal::default(),
    };
    let (summary, shows_reuse) = (RwSignal::new(None), RwSignal::new(false));
    let take = move |trees: Trees| {
        summary.set(Some(Summary::of(&trees, host.subject.read_untracked().is_accepted)));
        list.echo.set_value(None);
        list.change(|outline| {
            *outline = Outline::new(trees);
            outline.choose_around(&host.selection.read_untracked());
        });
    };
    let asking = host.ask(move || Some(InspectTrees(version(host))), take);
    effect(move || {
        let ids = host.selection.get();
        if list.echo.get_value().as_ref() != Some(&ids) {
            list.echo.set_value(None);
            list.change(|outline| outline.choose_around(&ids));
        }
    });
    host.mark("hover", move || list.hovered.get());
    host.mark("reused", move || match shows_reuse.get() {
        true => list.outline.read().reused_symbols(),
        false => Vec::new(),
    });
    view! {
        <Pane host asking>
            <div class="toolbar">
                <p class="grow" role="status">{move || summary.get().map(Summary::view)}</p>
                <Checkbox text="Show reuse on the canvas" checked=shows_reuse />
            </div>
            <div class="scroll tree" role="tree" aria-label="Parse tree" node_ref=list.element
                hidden=move || list.outline.read().rows().is_empty()
                on:pointerleave=move |_| list.hovered.set(Vec::new())>
                {move || list.rows()}
            </div>
        </Pane>
    }
}
