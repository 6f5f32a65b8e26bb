//! The list of all commands, and the menus that show them.

use diagrammar_formats::Format;
use diagrammar_scene::kurbo::Point;
use icondata_lu::{LuCommand, LuEllipsis, LuFileCode, LuImage, LuShare2};

use super::command::{Command, command};
use super::table::*;
use crate::page::menus::{fits, open, search, selection_on_screen};
use crate::page::sharing;
use crate::page::state::read;
use crate::page::ui::{Item, Picture};

pub(crate) const EXPORT: Command = command("Export…", LuShare2, export).keys("Mod+E").when(DRAWN);
pub(crate) const PALETTE: Command =
    command("Commands…", LuCommand, palette).keys("Mod+K Mod+Shift+P");
const MENU: Command = command("Menu for the selection", LuEllipsis, at_selection).keys("Shift+F10");

/// Every command, under the headings of the shortcut sheet.
pub(crate) const GROUPS: [(&str, &[&[Command]]); 5] = [
    (
        "Diagrams",
        &[&[
            NEW, LIBRARY, GALLERY, OPEN, SAVE, EXPORT, SAVE_PNG, COPY_PNG, SHARE, EMBED, LANGUAGE,
            PALETTE, SHORTCUTS,
        ]],
    ),
    ("Editing", &[&[UNDO, REDO, CUT, COPY, PASTE, DUPLICATE, DELETE, SELECT_ALL, FIND, MENU]]),
    (
        "Drawing",
        &[&[SELECT, HAND, ADD, CONNECT, LABEL, KIND, NEST, TIDY], &ROUTES, &EDGE, &ARRANGE],
    ),
    ("Checking", &[&CHECK, &DOCK]),
    ("View", &[&[ZOOM_IN, ZOOM_OUT, ZOOM_RESET, ZOOM_FIT], &VIEW]),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|(_, lists)| lists.iter().copied().flatten())
}

fn open_commands(name: &'static str, at: Point, groups: &[&[Command]]) {
    let items = |group: &&[Command]| {
        group.iter().filter(|command| command.applies_now()).map(Command::item).collect()
    };
    open(name, at, groups.iter().map(items).collect());
}

pub(crate) fn main(at: Point) {
    let groups: [&[Command]; 6] = [
        &[NEW, LIBRARY, GALLERY],
        &[OPEN, SAVE, EXPORT],
        &[TIDY, FIND],
        &DOCK,
        &VIEW,
        &[PALETTE, SHORTCUTS],
    ];
    open_commands("Main menu", at, &groups);
}

pub(crate) fn export() {
    let item = |&format: &Format| {
        let icon = if format == Format::Svg { LuImage } else { LuFileCode };
        Item::new(format.title(), Picture::Icon(icon), move || sharing::export(format))
            .hinted(format!(".{}", format.extension()))
    };
    let fitting = |format: &&Format| {
        **format != Format::Json && read(|editor| format.fits(editor.language()))
    };
    let formats = Format::EXPORTS.iter().filter(fitting).map(item).collect();
    open(
        "Export",
        Point::new(10.0, 58.0),
        vec![vec![SAVE_PNG.item(), COPY_PNG.item(), EMBED.item()], formats],
    );
}

pub(crate) fn context(at: Point) {
    let groups: &[&[Command]] = if read(|editor| editor.selection().ids().is_empty()) {
        &[&[ADD, PASTE], &[SELECT_ALL, TIDY, ZOOM_FIT], &[UNPIN]]
    } else {
        &[
            &[LABEL, KIND, CONNECT, NEST],
            &EDGE,
            &ARRANGE,
            &[CUT, COPY, PASTE, DUPLICATE, DELETE],
            &[PIN, UNPIN, DECORATE],
        ]
    };
    open_commands("Actions", at, groups);
}

pub(crate) fn at_selection() {
    context(selection_on_screen());
}

pub(crate) fn palette() {
    search("Run a command", |query| {
        let found = all().filter(|command| fits(command.title, query) && command.applies_now());
        found.map(Command::item).collect()
    });
}
