//! A view with its type erased, for a page that is only ever rendered in the browser.
//!
//! Leptos's own `AnyView` also compiles, for every view, the code to patch one into another.
//! A piece is replaced outright. That makes the download smaller, and no element keeps the
//! focus, the scroll position or the drawing of the one that stood there before.

use leptos::prelude::*;
use leptos::tachys::html::attribute::any_attribute::AnyAttribute;
use leptos::tachys::hydration::Cursor;
use leptos::tachys::view::{Position, PositionState};
use web_sys::{Element, Node};

pub(crate) struct Piece(Box<dyn FnOnce() -> Mounted + Send>);

pub(crate) struct Mounted(Box<dyn Mountable>);

pub(super) trait IntoPiece: Render<State: 'static> + Send + 'static {
    fn piece(self) -> Piece {
        Piece(Box::new(move || Mounted(Box::new(self.build()))))
    }
}

impl<V: Render<State: 'static> + Send + 'static> IntoPiece for V {}

/// A piece that is made again whenever a signal that it read changes.
pub(super) fn live(make: impl FnMut() -> Piece + Send + 'static) -> Piece {
    let make: Box<dyn FnMut() -> Piece + Send> = Box::new(make);
    make.piece()
}

/// Like [`live`], for any number of pieces.
pub(super) fn live_list<I: IntoIterator<Item = Piece>>(
    mut make: impl FnMut() -> I + Send + 'static,
) -> Piece {
    live(move || make().into_iter().collect::<Vec<Piece>>().piece())
}

impl Render for Piece {
    type State = Mounted;

    fn build(self) -> Mounted {
        (self.0)()
    }

    fn rebuild(self, old: &mut Mounted) {
        let mut new = self.build();
        old.insert_before_this(&mut new);
        old.unmount();
        *old = new;
    }
}

impl Mountable for Mounted {
    fn unmount(&mut self) {
        self.0.unmount();
    }

    fn mount(&mut self, parent: &Element, marker: Option<&Node>) {
        self.0.mount(parent, marker);
    }

    fn insert_before_this(&self, child: &mut dyn Mountable) -> bool {
        self.0.insert_before_this(child)
    }

    fn elements(&self) -> Vec<Element> {
        Vec::new()
    }
}

leptos::tachys::no_attrs!(Piece);

/// Every child of a view must have this, though only a server calls it.
impl RenderHtml for Piece {
    type AsyncOutput = Self;
    type Owned = Self;

    const MIN_LENGTH: usize = 0;

    fn dry_resolve(&mut self) {}

    async fn resolve(self) -> Self {
        self
    }

    fn to_html_with_buf(
        self,
        _: &mut String,
        _: &mut Position,
        _: bool,
        _: bool,
        _: Vec<AnyAttribute>,
    ) {
    }

    fn hydrate<const FROM_SERVER: bool>(self, _: &Cursor, _: &PositionState) -> Mounted {
        self.build()
    }

    fn into_owned(self) -> Self {
        self
    }
}
