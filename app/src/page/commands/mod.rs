//! Every command, once. Menus, buttons, shortcuts and the command palette all read these.
//!
//! A new one is a constant in `table`, with a place in [`GROUPS`].

mod command;
pub(crate) mod lists;
mod table;

pub(crate) use command::{Command, spell};
pub(crate) use lists::{GROUPS, all};
pub(crate) use table::*;
