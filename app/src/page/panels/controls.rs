//! The buttons and icons that the panels are made of.

use diagrammar_scene::kurbo::Point;
use icondata_core::Icon;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, MouseEvent};

use super::piece::{IntoPiece, Piece};
use crate::page::canvas;
use crate::page::commands::Command;
use crate::page::ui::ui;

pub(super) fn icon(icon: Icon) -> Piece {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true" inner_html=icon.data></svg> }
        .piece()
}

/// A button that shows an icon and is named by a tooltip.
pub(crate) fn icon_button(
    title: impl Into<String>,
    picture: Icon,
    action: impl Fn(MouseEvent) + 'static,
) -> Piece {
    let (title, action): (String, Box<dyn Fn(MouseEvent)>) = (title.into(), Box::new(action));
    view! { <button class="square" title=title.clone() aria-label=title on:click=action>{icon(picture)}</button> }.piece()
}

pub(super) fn text_button(
    text: impl Into<String>,
    class: &'static str,
    action: impl Fn() + 'static,
) -> Piece {
    let (text, action): (String, Box<dyn Fn(MouseEvent)>) =
        (text.into(), Box::new(move |_| action()));
    view! { <button class=class on:click=action>{text}</button> }.piece()
}

/// Closes the dialog at once, so that what follows can take the focus.
pub(super) fn close_dialog() {
    if let Some(dialog) = document().get_element_by_id("dialog") {
        dialog.unchecked_into::<HtmlDialogElement>().close();
    }
    ui().dialog.set(None);
    canvas::focus();
}

/// After a click the keys belong to the canvas again. A keyboard user's focus stays put.
pub(super) fn hand_back(event: &MouseEvent) {
    if event.detail() > 0 {
        canvas::focus();
    }
}

pub(super) fn command_button(command: Command) -> Piece {
    let tip = if command.keys.is_empty() {
        command.title.to_owned()
    } else {
        format!("{} ({})", command.title, command.shortcut())
    };
    let click = move |event: MouseEvent| {
        hand_back(&event);
        (command.run)();
    };
    view! {
        <button class="square" title=tip aria-label=command.title disabled=move || !ui().glance.with(command.applies) on:click=click>
            {icon(command.icon)}
        </button>
    }
    .piece()
}

/// Where a menu that belongs to the clicked button opens.
pub(super) fn below(event: &MouseEvent) -> Point {
    let button = event
        .current_target()
        .map(|target| target.unchecked_into::<Element>().get_bounding_client_rect());
    button.map_or(Point::ZERO, |frame| Point::new(frame.left() - 4.0, frame.bottom() + 10.0))
}
