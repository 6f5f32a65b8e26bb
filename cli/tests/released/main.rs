//! What was released must keep working. Each module names a crate's public items with their types,
//! so it stops compiling if one goes or changes. A release adds lines here, and changes none.
#![allow(dead_code, reason = "that it compiles is the test")]
#![allow(
    clippy::type_complexity,
    clippy::needless_lifetimes,
    reason = "each signature is spelt out"
)]

use std::fmt::{Debug, Display};
use std::process::Command;

/// A type has these traits.
macro_rules! is {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

/// A struct has these fields.
macro_rules! has {
    ($type:ty { $($field:ident: $field_type:ty),+ }) => {
        $(const _: fn($type) -> $field_type = |value| value.$field;)+
    };
}

/// An enum has these variants.
macro_rules! one_of {
    ($type:ty: $($variant:ident),+) => {
        $(const _: $type = <$type>::$variant;)+
    };
}

mod core;
mod formats;
mod languages;
mod moved;
mod run;
mod scene;
mod translating;

#[test]
fn every_released_command_keeps_its_flags() {
    let opening = "-l, --language --page --start";
    for (command, flags) in [
        ("check", format!("{opening} --json --all-pages --tree --max-fixes --skip-others")),
        ("suggest", format!("{opening} --json")),
        ("fix", opening.to_owned()),
        ("convert", format!("{opening} --to")),
        ("link", format!("{opening} --base")),
        ("translate", format!("{opening} --to --into")),
        ("run", format!("{opening} --trace --true --false")),
        ("serve", format!("{opening} --port")),
        ("grammar", "--to --sentence".to_owned()),
        ("lsp", "--help".to_owned()),
        ("completions", "--help".to_owned()),
    ] {
        let ran = Command::new(env!("CARGO_BIN_EXE_diagrammar")).args([command, "-h"]).output();
        let help = String::from_utf8(ran.unwrap().stdout).unwrap();
        for flag in flags.split(' ') {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} {flag}");
        }
    }
}
