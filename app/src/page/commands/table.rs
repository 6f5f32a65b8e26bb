//! The commands that do something themselves. Those that list others are in `lists`.

use diagrammar_app::{Alignment, Axis, Editor, Field, Tool};
use diagrammar_core::{Edit, Route};
use icondata_lu::*;
use leptos::prelude::*;

use super::command::{Command, command};
use crate::page::dock::{self, Panel};
use crate::page::state::edit;
use crate::page::ui::{Dialog, Glance, open_dialog, ui};
use crate::page::{browser, canvas, files, menus, report, sharing};

const ANY: fn(&Glance) -> bool = |glance| glance.selected() > 0;
const ONE: fn(&Glance) -> bool = |glance| glance.selected() == 1;
const EDGES: fn(&Glance) -> bool = |glance| glance.edges > 0 && glance.nodes == 0;
const ONE_EDGE: fn(&Glance) -> bool = |glance| glance.edges == 1 && glance.nodes == 0;
const TWO_NODES: fn(&Glance) -> bool = |glance| glance.nodes > 1;
const THREE_NODES: fn(&Glance) -> bool = |glance| glance.nodes > 2;
pub(super) const DRAWN: fn(&Glance) -> bool = |glance| !glance.empty;

pub(crate) const NEW: Command =
    command("New diagram…", LuFilePlus, || open_dialog(Dialog::Languages { fresh: true }))
        .keys("Alt+N");
pub(crate) const LIBRARY: Command =
    command("My diagrams…", LuFiles, || open_dialog(Dialog::Library)).keys("Alt+O");
pub(crate) const GALLERY: Command =
    command("Examples…", LuLayoutGrid, || open_dialog(Dialog::Gallery));
pub(crate) const OPEN: Command =
    command("Open a file…", LuFolderOpen, files::pick_diagram).keys("Mod+O");
pub(crate) const SAVE: Command = command("Save to a file", LuDownload, sharing::save).keys("Mod+S");
pub(crate) const SAVE_PNG: Command = command("PNG picture", LuImage, sharing::save_png).when(DRAWN);
pub(crate) const COPY_PNG: Command =
    command("Copy as PNG", LuCopy, sharing::copy_png).keys("Alt+Shift+C").when(DRAWN);
pub(crate) const SHARE: Command = command("Copy share link", LuLink, sharing::share);
pub(crate) const EMBED: Command =
    command("Copy embed code", LuFileCode, sharing::copy_embed_code).when(DRAWN);
pub(crate) const LANGUAGE: Command =
    command("Change language…", LuLanguages, || open_dialog(Dialog::Languages { fresh: false }));
pub(crate) const DOCK: [Command; 3] = [
    command("Translate", LuFileCode, || dock::open(Panel::Translate)),
    command("Run", LuPlay, || dock::open(Panel::Run)),
    command("Language workbench", LuPencilRuler, || dock::open(Panel::Language)).keys("Alt+W"),
];

pub(crate) const SELECT: Command =
    command("Select", LuMousePointer2, || edit(|editor| editor.set_tool(Tool::Select))).keys("V");
pub(crate) const HAND: Command =
    command("Pan", LuHand, || edit(|editor| editor.set_tool(Tool::Hand))).keys("H");
pub(crate) const UNDO: Command =
    command("Undo", LuUndo2, || edit(Editor::undo)).keys("Mod+Z").when(|glance| glance.can_undo);
pub(crate) const REDO: Command = command("Redo", LuRedo2, || edit(Editor::redo))
    .keys("Mod+Shift+Z Mod+Y")
    .when(|glance| glance.can_redo);
pub(crate) const CUT: Command =
    command("Cut", LuScissors, || sharing::copy(true)).keys("Mod+X").when(ANY);
pub(crate) const COPY: Command =
    command("Copy", LuCopy, || sharing::copy(false)).keys("Mod+C").when(ANY);
pub(crate) const PASTE: Command =
    command("Paste", LuClipboardPaste, sharing::paste_from_menu).keys("Mod+V");
pub(crate) const DUPLICATE: Command =
    command("Duplicate", LuCopyPlus, || edit(Editor::duplicate)).keys("Mod+D").when(ANY);
pub(crate) const DELETE: Command =
    command("Delete", LuTrash2, || edit(Editor::delete)).keys("Delete Backspace").when(ANY);
pub(crate) const SELECT_ALL: Command =
    command("Select all", LuSquareDashed, || edit(Editor::select_all)).keys("Mod+A").when(DRAWN);
pub(crate) const FIND: Command =
    command("Find by label…", LuSearch, menus::find).keys("Mod+F").when(DRAWN);
pub(crate) const TIDY: Command =
    command("Tidy up", LuNetwork, files::tidy).keys("Alt+T").when(DRAWN);

pub(crate) const LABEL: Command =
    command("Edit label", LuPencil, || edit(|editor| editor.edit_label(Field::Label)))
        .keys("Enter F2")
        .when(ONE);
pub(crate) const KIND: Command = command("Change kind…", LuShapes, menus::change_kind)
    .keys("Alt+K")
    .when(|glance| (glance.nodes == 0) != (glance.edges == 0));
pub(crate) const ADD: Command = command("Add a node…", LuPlus, menus::add_node).keys("Alt+A");
pub(crate) const CONNECT: Command = command("Connect to…", LuMoveUpRight, menus::connect)
    .keys("Alt+C")
    .when(|glance| glance.nodes == 1 && glance.edges == 0 && glance.has_edge_kinds);
pub(crate) const NEST: Command = command("Move into…", LuGroup, menus::move_into)
    .keys("Alt+M")
    .when(|glance| glance.nodes > 0 && glance.has_containers);

fn route(route: Route) {
    edit(|editor| editor.change_edges(|edge| edge.route = Some(route)));
}

pub(crate) const ROUTES: [Command; 3] = [
    command("Straight", LuMoveUpRight, || route(Route::Straight)).when(EDGES),
    command("Curved", LuSpline, || route(Route::Curved)).when(EDGES),
    command("Right-angled", LuCornerDownRight, || route(Route::Orthogonal)).when(EDGES),
];
pub(crate) const REVERSE: Command =
    command("Reverse", LuRepeat, || edit(Editor::reverse)).keys("Alt+R").when(EDGES);
pub(crate) const EDGE: [Command; 7] = [
    REVERSE,
    command("Heads at both ends", LuArrowLeftRight, || {
        edit(|editor| editor.change_edges(|edge| edge.two_way ^= true))
    })
    .when(EDGES),
    command("Label the tail", LuPencil, || edit(|editor| editor.edit_label(Field::Tail)))
        .when(ONE_EDGE),
    command("Label the head", LuPencil, || edit(|editor| editor.edit_label(Field::Head)))
        .when(ONE_EDGE),
    command("Attach the tail to…", LuLink, || menus::attach(false)).when(ONE_EDGE),
    command("Attach the head to…", LuLink, || menus::attach(true)).when(ONE_EDGE),
    command("Clear waypoints", LuMinus, || {
        edit(|editor| {
            editor.change_edges(|edge| (edge.waypoints, edge.label_offset) = Default::default())
        })
    })
    .when(EDGES),
];

fn align(axis: Axis, alignment: Alignment) {
    edit(|editor| editor.align(axis, alignment));
}

pub(crate) const ARRANGE: [Command; 8] = [
    command("Align left", LuAlignStartVertical, || align(Axis::Across, Alignment::Start))
        .when(TWO_NODES),
    command("Align centres", LuAlignCenterVertical, || align(Axis::Across, Alignment::Middle))
        .when(TWO_NODES),
    command("Align right", LuAlignEndVertical, || align(Axis::Across, Alignment::End))
        .when(TWO_NODES),
    command("Align top", LuAlignStartHorizontal, || align(Axis::Down, Alignment::Start))
        .when(TWO_NODES),
    command("Align middles", LuAlignCenterHorizontal, || align(Axis::Down, Alignment::Middle))
        .when(TWO_NODES),
    command("Align bottom", LuAlignEndHorizontal, || align(Axis::Down, Alignment::End))
        .when(TWO_NODES),
    command("Distribute across", LuAlignHorizontalDistributeCenter, || {
        edit(|editor| editor.distribute(Axis::Across))
    })
    .when(THREE_NODES),
    command("Distribute down", LuAlignVerticalDistributeCenter, || {
        edit(|editor| editor.distribute(Axis::Down))
    })
    .when(THREE_NODES),
];

pub(crate) const DECORATE: Command =
    command("Decoration on or off", LuEyeOff, || edit(Editor::toggle_decoration)).when(ANY);
pub(crate) const PIN: Command =
    command("Start reading here", LuPin, || edit(Editor::pin_selection)).when(ONE);
pub(crate) const UNPIN: Command =
    command("Unpin the start", LuPinOff, || edit(|editor| editor.apply(&[Edit::Pin(None)])))
        .when(|glance| glance.pinned);
pub(crate) const NEXT_READING: Command =
    command("Next reading", LuChevronRight, || edit(|editor| editor.step_reading(1)))
        .keys("Alt+]")
        .when(DRAWN);
pub(crate) const LAST_READING: Command =
    command("Previous reading", LuChevronLeft, || edit(|editor| editor.step_reading(-1)))
        .keys("Alt+[")
        .when(DRAWN);
pub(super) const CHECK: [Command; 8] = [
    command("Show prompts", LuLightbulb, || edit(Editor::show_prompts)).keys("Mod+Space"),
    command("Next problem and its fixes", LuWrench, || report::step(1)).keys("F8 Mod+."),
    command("Previous problem", LuWrench, || report::step(-1)).keys("Shift+F8"),
    NEXT_READING,
    LAST_READING,
    PIN,
    UNPIN,
    DECORATE,
];

fn zoom(factor: impl Fn(f64) -> f64) {
    edit(|editor| {
        editor.zoom_by(factor(editor.camera.zoom()), editor.camera.clear_screen().center())
    });
}

fn toggle(name: &str, signal: RwSignal<bool>) {
    signal.update(|on| *on ^= true);
    browser::set_setting(name, &signal.get_untracked().to_string());
    edit(|editor| editor.grid = ui().grid.get_untracked());
}

pub(crate) const ZOOM_IN: Command =
    command("Zoom in", LuPlus, || zoom(|_| 1.25)).keys("Mod+= Mod++ Mod+Shift++");
pub(crate) const ZOOM_OUT: Command = command("Zoom out", LuMinus, || zoom(|_| 0.8)).keys("Mod+-");
pub(crate) const ZOOM_RESET: Command =
    command("Zoom to 100%", LuSearch, || zoom(f64::recip)).keys("Mod+0");
pub(crate) const ZOOM_FIT: Command =
    command("Zoom to fit", LuMaximize, || edit(Editor::zoom_to_fit)).keys("Alt+1 Shift+!");
pub(crate) const VIEW: [Command; 3] = [
    command("Grid on or off", LuGrid3x3, || toggle("grid", ui().grid)).keys("Mod+'"),
    command("Minimap on or off", LuMap, || toggle("minimap", ui().minimap)),
    command("Light or dark theme", LuSunMoon, canvas::switch_theme),
];
pub(crate) const SHORTCUTS: Command =
    command("Keyboard shortcuts", LuKeyboard, || open_dialog(Dialog::Shortcuts))
        .keys("Mod+/ Shift+? ?");
