//! Results go to standard output, and everything else to standard error.

use std::io::{self, ErrorKind, Write as _};

use diagrammar_core::Error;
use serde::Serialize;

/// How a command ends. Of several, the last one here wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Yes = 0,
    No = 1,
    Refused = 2,
}

impl From<bool> for Status {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Prints a result. It is no error if the reader has had enough, as `head` does.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("The output could not be written: {error}.")))
        }
        _ => Ok(()),
    }
}

/// Says something that is not a result.
pub(crate) fn remark(text: &str) {
    let lines: String = text.lines().map(line).collect();
    let _ = io::stderr().write_all(lines.as_bytes());
}

/// One line for a terminal. Labels come from files, so their control characters are not passed on.
pub(crate) fn line(text: &str) -> String {
    let shown = text.chars().map(|character| match character {
        '\n' => ' ',
        _ if character.is_control() && character != '\t' => char::REPLACEMENT_CHARACTER,
        _ => character,
    });
    shown.chain(['\n']).collect()
}

pub(crate) fn json_line(value: &impl Serialize) -> Result<String, Error> {
    let text = serde_json::to_string(value).map_err(|error| Error::new(error.to_string()))?;
    Ok(text + "\n")
}
