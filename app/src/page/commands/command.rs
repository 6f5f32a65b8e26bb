//! What a command is.

use icondata_core::Icon;

use crate::page::browser;
use crate::page::state::read;
use crate::page::ui::{Glance, Item, Picture};

#[derive(Clone, Copy)]
pub(crate) struct Command {
    pub(crate) title: &'static str,
    pub(crate) icon: Icon,
    /// Shortcuts, with a space between them. `Mod` is Control, or Command on a Mac.
    pub(crate) keys: &'static str,
    pub(crate) applies: fn(&Glance) -> bool,
    pub(crate) run: fn(),
}

pub(super) const fn command(title: &'static str, icon: Icon, run: fn()) -> Command {
    Command { title, icon, keys: "", applies: |_| true, run }
}

impl Command {
    pub(super) const fn keys(self, keys: &'static str) -> Self {
        Self { keys, ..self }
    }

    pub(super) const fn when(self, applies: fn(&Glance) -> bool) -> Self {
        Self { applies, ..self }
    }

    pub(crate) fn applies_now(&self) -> bool {
        (self.applies)(&read(Glance::of))
    }

    /// Its first shortcut, as this keyboard labels it.
    pub(crate) fn shortcut(&self) -> String {
        spell(self.keys.split(' ').next().unwrap_or_default())
    }

    pub(crate) fn item(&self) -> Item {
        Item::new(self.title, Picture::Icon(self.icon), self.run).hinted(self.shortcut())
    }
}

pub(crate) fn spell(keys: &str) -> String {
    if browser::is_apple() {
        keys.replace("Mod", "⌘").replace("Alt", "⌥")
    } else {
        keys.replace("Mod", "Ctrl")
    }
}
