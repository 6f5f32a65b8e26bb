//! Runs the outside programs that check our output. `scripts/test` installs them.

use std::io::Write as _;
use std::process::{Command, Stdio};

/// The program's output, or `None` if it is not installed. In CI it must be.
pub fn run(command: &mut Command, input: String) -> Option<Vec<u8>> {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let Ok(mut child) = piped.spawn() else {
        return skip(&command.get_program().to_string_lossy());
    };
    let mut pipe = child.stdin.take().unwrap();
    let bytes = input.clone().into_bytes();
    let feeder = std::thread::spawn(move || pipe.write_all(&bytes));
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !errors.contains("Error"), "{errors}\n{input:.5000}");
    feeder.join().unwrap().unwrap();
    Some(output.stdout)
}

/// Says that a test cannot run without this.
pub fn skip<T>(what: &str) -> Option<T> {
    assert!(std::env::var_os("CI").is_none(), "{what} is not installed");
    eprintln!("skipped: {what} is not installed; scripts/test installs it");
    None
}
