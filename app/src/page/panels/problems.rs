//! The list of problems, their fixes, and the other readings.

use diagrammar_app::messages::advice::Fix;
use icondata_core::Icon;
use icondata_lu::*;
use leptos::prelude::*;

use super::controls::{command_button, icon, icon_button};
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::commands::{LAST_READING, NEXT_READING, UNPIN};
use crate::page::report;
use crate::page::state::edit;
use crate::page::ui::{Row, ui};
use crate::page::{canvas, dom};

pub(super) fn tone_icon(tone: &str) -> Icon {
    match tone {
        "accepted" => LuCircleCheck,
        "error" => LuCircleAlert,
        "warning" => LuTriangleAlert,
        "info" => LuInfo,
        "undecided" => LuHourglass,
        _ => LuCircleDashed,
    }
}

fn fix_button(fix: Fix, first: bool) -> Piece {
    let title = fix.title.clone();
    let fix = StoredValue::new(fix);
    let preview = move |shown: bool| {
        let fix = fix.try_get_value().filter(|_| shown && report::is_current());
        edit(|editor| editor.preview_fix(fix.as_ref()));
    };
    let apply = move |_| {
        if report::is_current() {
            edit(|editor| editor.apply_fix(&fix.get_value()));
        }
        canvas::focus();
    };
    let button = NodeRef::<leptos::html::Button>::new();
    if first {
        button.on_load(|button| dom::focus(&button));
    }
    view! {
        <button class="fix" node_ref=button on:click=apply
            on:pointerenter=move |_| preview(true) on:pointerleave=move |_| preview(false)
            on:focus=move |event| preview(dom::closest(&event, ":focus-visible").is_some()) on:blur=move |_| queue_microtask(move || preview(false))>
            {icon(LuWrench)} <span>{title}</span>
        </button>
    }
    .piece()
}

fn remark(text: String) -> Piece {
    view! { <p class="remark">{text}</p> }.piece()
}

fn row(Row { index, tone, message }: Row) -> Piece {
    let chosen = Memo::new(move |_| {
        ui().chosen.get().filter(|chosen| chosen.0 == index).map(|chosen| chosen.1)
    });
    let remark = |text: &str| vec![remark(text.to_owned())];
    let fixes = live_list(move || match chosen.get() {
        Some(None) => remark("Looking for fixes…"),
        Some(Some(fixes)) if fixes.is_empty() && ["error", "unfinished"].contains(&tone) => {
            remark("No small change mends this.")
        }
        Some(Some(fixes)) => {
            fixes.into_iter().enumerate().map(|(place, fix)| fix_button(fix, place == 0)).collect()
        }
        None => Vec::new(),
    });
    view! {
        <li class=tone>
            <button class="problem" aria-expanded=move || chosen.with(Option::is_some).to_string() on:click=move |_| report::choose(index)>
                {icon(tone_icon(tone))} <span>{message}</span>
            </button>
            {fixes}
        </li>
    }
    .piece()
}

pub(super) fn problems() -> Piece {
    let pinned = Memo::new(|_| ui().glance.with(|glance| glance.pinned));
    let reading = Memo::new(|_| ui().report.with(|report| report.reading));
    let rows = Memo::new(|_| ui().report.with(|report| report.rows.clone()));
    let hidden = move || !ui().problems_open.get() || rows.with(Vec::is_empty) && !pinned.get();
    let more = live_list(|| {
        let more = ui().report.with(|report| report.total.saturating_sub(report.rows.len()));
        (more > 0).then(|| remark(format!("and {more} more")))
    });
    let readings = move || {
        let (place, count) = reading.get();
        format!("Reading {} of {}", place + 1, count.max(1))
    };
    view! {
        <section class="card problems" aria-label="Problems" hidden=hidden>
            <header>
                <h2>{|| if ui().report.with(|report| report.tone == "unfinished") { "Not finished yet" } else { "Problems" }}</h2>
                {icon_button("Hide the problems", LuX, |_| {
                    ui().problems_open.set(false);
                    canvas::focus();
                })}
            </header>
            <ul>{live_list(move || rows.get().into_iter().map(row))}</ul>
            {more}
            <footer hidden=move || reading.get().1 < 2 && !pinned.get()>
                <span title="The parts that fit the grammar on their own. The one chosen is blue.">{readings}</span>
                {command_button(LAST_READING)} {command_button(NEXT_READING)} {command_button(UNPIN)}
            </footer>
        </section>
    }
    .piece()
}
