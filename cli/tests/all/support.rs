//! Runs the program.

use std::io::Write as _;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A valid data-flow diagram but for the loose end of `g`.
pub(crate) const LOOSE: &str = r#"{"diagrammar": 1, "language": "dfd", "nodes": [
{"id": "b", "kind": "boundary", "label": "Shop"},
{"id": "p", "kind": "process", "label": "Take order", "x": 120, "y": 80, "parent": "b"},
{"id": "s", "kind": "store", "label": "Orders"}], "edges": [
{"id": "f", "kind": "flow", "from": "p", "to": "s", "label": "order"},
{"id": "g", "kind": "flow", "from": "s", "to": {"x": 400, "y": 80}}]}"#;

pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    pub(crate) fn assert_refused(&self, part: &str) {
        assert_eq!((self.status, self.out.as_str()), (2, ""), "{}", self.err);
        assert!(self.err.contains(part), "{}", self.err);
    }
}

pub(crate) fn run(arguments: &[&str], input: &str) -> Ran {
    run_in(Path::new("."), arguments, input)
}

pub(crate) fn run_in(folder: &Path, arguments: &[&str], input: &str) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diagrammar"));
    command.current_dir(folder);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The program may refuse its arguments before it reads anything.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

pub(crate) fn example(name: &str) -> String {
    format!("{}/../languages/examples/{name}.diagram.json", env!("CARGO_MANIFEST_DIR"))
}

/// Writes a scratch file, and returns its path.
pub(crate) fn scratch(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path.display().to_string()
}
